#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "platform/interrupt.hpp"
#include "storage/snapshot_file.hpp"

namespace crewpair {

/// The two snapshots of a run's folder: the last one and the one before. The instance must outlive it.
class SnapshotKeeper {
public:
    SnapshotKeeper(const std::filesystem::path& folder, const Instance& instance, double interval_seconds);

    /// The newest snapshot that is whole; empty if there is none at all. It says what it passes over. Throws InputError
    /// if all are damaged, or if one is of other inputs or of a newer format.
    [[nodiscard]] std::optional<Snapshot> load(const std::function<void(const std::string&)>& say);

    /// The one that was asked for, or long enough that snapshots take under 2% of the time.
    [[nodiscard]] double interval() const;
    [[nodiscard]] bool is_due() const { return since_write_.seconds() >= interval(); }
    /// A kill at any instant leaves a whole snapshot.
    void write(const std::function<Snapshot()>& take);

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] double seconds() const { return total_seconds_; }

private:
    std::filesystem::path last_;
    std::filesystem::path previous_;
    const Instance& instance_;
    double interval_;
    bool last_is_whole_ = false;
    Stopwatch since_write_;
    double last_seconds_ = 0;
    double total_seconds_ = 0;
    int count_ = 0;
};

}  // namespace crewpair
