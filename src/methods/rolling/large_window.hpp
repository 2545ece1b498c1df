#pragma once

#include "method_parts/branching.hpp"

namespace crewpair {

/// Above this, the simplex method would take nearly as long at each of dozens of nodes as it does at the root.
inline constexpr int most_rows_branched_by_simplex = 4000;

/// After a crash: solves the root by dynamic constraint aggregation, and no more.
[[nodiscard]] BranchingResult solve_large_root(ColumnGeneration& generation, const std::vector<LegId>& links,
                                               const AggregationSettings& settings);

/// In place of branch_and_price, after a crash: solves the root, and dives from its solution on first-order ones.
[[nodiscard]] BranchingResult solve_large_window(ColumnGeneration& generation, const std::vector<LegId>& links,
                                                 const AggregationSettings& settings);

}  // namespace crewpair
