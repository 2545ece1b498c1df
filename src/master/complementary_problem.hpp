#pragma once

#include <vector>

#include "master/aggregated_master.hpp"
#include "master/complementary_part.hpp"

namespace crewpair {

struct ComplementaryResult {
    /// Compatible combinations that price below the threshold, the best first. They share no variable.
    std::vector<Combination> improving;
    /// The optimum, or a bound under it that is not below the threshold. Infinite if all variables are compatible.
    Cost least_reduced_cost = infinity;
    /// False if it was interrupted or CLP failed.
    bool solved = true;
};

/// The complementary problem (CP) of a solved aggregated master, by the dual simplex method:
///
///     minimise  reduced_cost v   subject to  A2 v = 0,  sum of v = 1,  v >= 0
///
/// where v runs over the incompatible variables and A2 is the rows of M A that do not begin a cluster. Its duals
/// are then combined with the aggregated master's, in the master's leg duals: each cluster keeps its sum, and no
/// incompatible variable prices below `least_reduced_cost`. It is solved again without the variables found, for up
/// to `most` combinations.
[[nodiscard]] ComplementaryResult solve_complementary(AggregatedMaster& aggregated, Cost threshold, int most,
                                                      Interrupt& interrupt);

/// Partial CPs, side by side: one for each stretch of the master's rows, over the variables that are incompatible only
/// within it. What they find solves the whole CP's constraints, but they may miss some, and they give no duals.
[[nodiscard]] std::vector<Combination> solve_partial_problems(const AggregatedMaster& aggregated, int stretches,
                                                              Cost threshold, int most, ComplementaryRunner& runner,
                                                              const Deadline& deadline);

}  // namespace crewpair
