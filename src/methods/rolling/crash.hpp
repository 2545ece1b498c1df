#pragma once

#include <vector>

#include "method_parts/column_generation.hpp"

namespace crewpair {

/// A simplex solve of some thousand rows takes as long as dozens of rounds of first-order column generation. A crash
/// runs those first, so that the simplex method begins with nearly the duals and the columns that it would end with.
void crash_root(ColumnGeneration& generation);
/// The end of a crash.
void thin_for_simplex(MasterProblem& master);

/// The links of a partition that suits the master's solution: those that it has settled on, and those `proposed` that
/// it nearly has. The complementary problem would soon break the others, at far greater cost.
[[nodiscard]] std::vector<LegId> reconcile_links(const MasterProblem& master, const std::vector<LegId>& proposed);

}  // namespace crewpair
