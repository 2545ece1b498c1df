#pragma once

#include <vector>

#include "ml/samples/history.hpp"

namespace crewpair {

/// What the network must beat. Unlike it, they know the shortest legal connection. Where the second or the third has
/// no answer, it gives that of the first. The arguments must outlive it.
class SimpleRules {
public:
    SimpleRules(const Instance& instance, const TrainedModel& model);

    [[nodiscard]] LegId first_departure(LegId incoming) const;
    /// The first legal departure of the aircraft.
    [[nodiscard]] LegId same_aircraft(LegId incoming) const;
    /// The departure that most crews took after this route at this time of day, give or take a retiming.
    [[nodiscard]] LegId as_last_month(LegId incoming) const;

private:
    /// Legal departures on the same fleet within 48 hours.
    [[nodiscard]] std::vector<LegId> departures_after(LegId incoming) const;

    const Instance& instance_;
    std::vector<std::vector<LegId>> departures_;
    History history_;
};

}  // namespace crewpair
