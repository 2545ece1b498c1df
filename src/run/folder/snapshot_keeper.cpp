#include "run/folder/snapshot_keeper.hpp"

#include "io/text/atomic_file.hpp"
#include "storage/hdf5_file.hpp"

namespace crewpair {

SnapshotKeeper::SnapshotKeeper(const std::filesystem::path& folder, const Instance& instance, double interval_seconds)
    : last_(folder / "snapshot.h5"),
      previous_(folder / "snapshot.previous.h5"),
      instance_(instance),
      interval_(interval_seconds) {}

std::optional<Snapshot> SnapshotKeeper::load(const std::function<void(const std::string&)>& say) {
    std::string damage;
    for (const std::filesystem::path& file : {last_, previous_}) {
        if (!std::filesystem::exists(file)) continue;
        try {
            Snapshot snapshot = read_snapshot(file, instance_);
            last_is_whole_ = file == last_;
            if (!damage.empty()) say(damage + "falling back to the previous snapshot, " + file.string());
            return snapshot;
        } catch (const DamagedFile& error) {
            damage += std::string(error.what()) + "; ";
        }
    }
    if (damage.empty()) return std::nullopt;
    throw InputError(damage +
                     "no whole snapshot is left. Remove the damaged one, and --resume goes on from pairings.csv");
}

double SnapshotKeeper::interval() const {
    return std::max(interval_, 70 * last_seconds_);
}

void SnapshotKeeper::write(const std::function<Snapshot()>& take) {
    const Stopwatch watch;
    const std::string bytes = format_snapshot(instance_, take());
    // A damaged file must not push a whole one out.
    replace_files({{last_, bytes, last_is_whole_ ? previous_ : ""}});
    last_is_whole_ = true;
    total_seconds_ += last_seconds_ = watch.seconds();
    ++count_;
    since_write_ = {};
}

}  // namespace crewpair
