#pragma once

#include <optional>

#include "master/master_problem.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// Adds columns of the pool to `solution` at once, without pricing: the largest values first, and then, for each leg
/// that is left, the cheapest column with its taken legs as deadheads. Together they fit into what the
/// master has left of the hard limits.
void complete_greedily(const Appraiser& appraiser, const MasterProblem& master, Solution& solution);

/// The column with the legs that `is_taken` marks as deadheads instead, if any are left to operate and the rules
/// allow it.
[[nodiscard]] std::optional<Column> deadhead_taken_legs(const Appraiser& appraiser, Pairing pairing,
                                                        const std::vector<bool>& is_taken);

/// To be called after fixing columns, while the pool still holds those that clash with them. For the rows that would
/// be left without any column, it gives clashing ones that deadhead on the fixed legs. Such a row's dual would
/// otherwise climb far before pricing finds it a column, and upset all others on its way back.
[[nodiscard]] std::vector<Column> columns_for_stranded_rows(const Appraiser& appraiser, const MasterProblem& master);

}  // namespace crewpair
