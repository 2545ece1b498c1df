#pragma once

#include "method_parts/branching.hpp"

namespace crewpair {

/// Ends a dive by the simplex method, on the aggregated master and clustered as the relaxation has the rows. All peers
/// call it, with a master that may be spread. The first of them gets the columns in `fixed`, and the number of nodes.
int branch_on_last_rows(ColumnGeneration& generation, const BranchingSettings& settings, Solution& fixed);

}  // namespace crewpair
