#pragma once

#include <memory>

#include "method_parts/workforce.hpp"
#include "run/ranks.hpp"
#include "run/staff/core_report.hpp"
#include "run/staff/workshop.hpp"
#include "teamwork/dispatcher.hpp"

namespace crewpair {

/// All cores of a run, while they work on one instance. The thread that makes it is the desk.
class Staff {
public:
    /// Each rank takes so many threads; for zero, one a core. The instance and the run's clock must outlive it.
    Staff(Ranks&& ranks, const Instance& instance, int threads, const Stopwatch& clock)
        : Staff(ranks, instance, threads, clock) {}
    Staff(Ranks& ranks, const Instance& instance, int threads, const Stopwatch& clock);

    [[nodiscard]] int ranks() const { return static_cast<int>(cores_.by_rank.size()); }
    [[nodiscard]] int threads_of_master() const { return cores_.by_rank.front(); }
    [[nodiscard]] Dispatcher& dispatcher() { return dispatcher_; }
    /// The desk leads it.
    [[nodiscard]] Workforce& workforce() { return workforce_; }

    /// On the last rank that has a GPU, or else on the last of all. That rank works like any other between forecasts.
    /// They end early once `seconds_left` have passed. Throws DeviceError.
    [[nodiscard]] std::unique_ptr<ServedModel> serve(const TrainedModel& model, DeviceChoice device,
                                                     double seconds_left);
    [[nodiscard]] StaffReport report();

private:
    [[nodiscard]] CoreId first_core_of(int rank) const;
    [[nodiscard]] int rank_for(DeviceChoice device);

    Ranks::Cores cores_;
    Workshop workshop_;
    PostOffice office_;
    CoreThreads threads_;
    /// After the threads, as it dismisses them.
    Dispatcher dispatcher_;
    Workforce workforce_;
};

}  // namespace crewpair
