#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "ml/samples/history.hpp"
#include "platform/random.hpp"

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

    /// Any of the first few legal departures.
    [[nodiscard]] LegId at_random(LegId incoming, Random& random) const;

private:
    /// Legal departures on the same fleet within 48 hours.
    [[nodiscard]] std::vector<LegId> departures_after(LegId incoming) const;

    const Instance& instance_;
    std::vector<std::vector<LegId>> departures_;
    History history_;
};

inline constexpr std::array<std::string_view, 4> simple_rule_names{"first-departure", "same-aircraft", "last-month",
                                                                   "random"};

/// Each leg is followed by the answer of the named rule, unless an earlier leg has taken that. The chains' bases mean
/// nothing. Only "last-month" reads the model.
[[nodiscard]] Plan chains_by_rule(std::string_view name, const Instance& instance, const TrainedModel& model,
                                  std::uint64_t seed);

}  // namespace crewpair
