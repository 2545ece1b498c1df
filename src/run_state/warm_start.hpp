#pragma once

#include "run_state/checkpoint.hpp"

namespace crewpair {

/// What an earlier run has learnt, with as much of its instance as says what that is about.
struct Precedent {
    /// It has only legs, airports, bases and transfers.
    Instance instance;
    /// It has no prices of quotas; those that carry over follow by their kind.
    MasterState master;
    std::vector<Cost> mix_prices;
    std::vector<Cost> plan_limit_prices;
    Plan plan;
};

struct WarmStart {
    MasterState master;
    /// What is left of the earlier plan, if the period is the same. Its pairings may be illegal or clash.
    Plan plan;
    /// The legs to cover that took the price of an earlier one.
    int legs_matched = 0;
};

/// Lays a precedent over the appraiser's instance. A leg takes the place of an earlier one on its route at about its
/// local time: on the same date if the periods are about the same, and otherwise on the same day of the week.
[[nodiscard]] WarmStart lay_over(const Precedent& precedent, const Appraiser& appraiser);

}  // namespace crewpair
