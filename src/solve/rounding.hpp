#pragma once

#include <optional>

#include "master/master_problem.hpp"
#include "solve/solution.hpp"

namespace crewpair {

/// Adds columns of the pool to `solution` at once, without pricing: the largest values first, and then, for each leg
/// that is left, the cheapest column with its taken legs ridden as deadheads.
void complete_greedily(const MasterProblem& master, Solution& solution);

/// The column with the legs that `is_taken` marks ridden instead, if any are left to operate. Riding a leg breaks no
/// rule that operating it obeys.
[[nodiscard]] std::optional<Column> ride_taken_legs(const Instance& instance, Pairing pairing,
                                                    const std::vector<bool>& is_taken);

}  // namespace crewpair
