#include "run/staff/staff.hpp"

#include <numeric>

#include "run/staff/staff_letters.hpp"

namespace crewpair {
namespace {

/// The desk's side of a model on some core.
class RemoteModel final : public ServedModel {
public:
    RemoteModel(Dispatcher& dispatcher, int rank, CoreId core, const std::string& order)
        : dispatcher_(dispatcher), rank_(rank), core_(core) {
        bool is_loaded = false;
        decode_into(ask(JobKind::model, order), is_loaded, note_);
        if (!is_loaded) throw DeviceError(note_);
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] const std::string& device_note() const override { return note_; }
    [[nodiscard]] Forecast forecast(LegId first, LegId end) override {
        return decode<Forecast>(ask(JobKind::forecast, encode(first, end)));
    }

private:
    [[nodiscard]] std::string ask(JobKind kind, const std::string& order) {
        return std::move(dispatcher_.ask({&core_, 1}, kind, order).front());
    }

    Dispatcher& dispatcher_;
    int rank_;
    CoreId core_;
    std::string note_;
};

}  // namespace

Staff::Staff(Ranks& ranks, const Instance& instance, int threads, const Stopwatch& clock)
    : cores_(ranks.hire(instance, threads)),
      workshop_(instance, cores_.own),
      office_(desk, cores_.own, cores_.carrier),
      threads_(office_, 0, workshop_.handler()),
      dispatcher_(office_, std::reduce(cores_.by_rank.begin(), cores_.by_rank.end()), clock),
      workforce_(workshop_.equipment(), dispatcher_.desk_alone(), [this] { return dispatcher_.summon(); }) {}

CoreId Staff::first_core_of(int rank) const {
    return std::reduce(cores_.by_rank.begin(), cores_.by_rank.begin() + rank);
}

int Staff::rank_for(DeviceChoice device) {
    if (device == DeviceChoice::cpu || ranks() == 1) return ranks() - 1;
    std::vector<CoreId> firsts(ranks());
    for (int rank = 0; rank < ranks(); ++rank) firsts[rank] = first_core_of(rank);
    const std::vector<std::string> answers = dispatcher_.ask(firsts, JobKind::gpu_query, {});
    for (int rank = ranks() - 1; rank >= 0; --rank) {
        if (decode<bool>(answers[rank])) return rank;
    }
    return ranks() - 1;
}

std::unique_ptr<ServedModel> Staff::serve(const TrainedModel& model, DeviceChoice device, double seconds_left) {
    const Deadline deadline(seconds_left);
    const int rank = rank_for(device);
    if (rank > 0) {
        return std::make_unique<RemoteModel>(dispatcher_, rank, first_core_of(rank),
                                             encode(model, device, deadline.seconds_left()));
    }
    return std::make_unique<LocalModel>(model, device, threads_of_master(), workforce_.instance(),
                                        [this, deadline] { return workforce_.is_interrupted(deadline); });
}

StaffReport Staff::report() {
    std::vector<CoreId> all(dispatcher_.cores());
    std::iota(all.begin(), all.end(), 0);
    std::vector<std::string> answers = dispatcher_.ask(all, JobKind::report, {});
    StaffReport report{CoreReport::of_this_thread(office_.mailbox(desk).postage()), {}};
    auto answer = answers.begin();
    for (const int cores : cores_.by_rank) {
        for (CoreReport& core : report.ranks.emplace_back(cores)) core = decode<CoreReport>(std::move(*answer++));
    }
    return report;
}

}  // namespace crewpair
