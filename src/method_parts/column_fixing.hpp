#pragma once

#include "method_parts/column_generation.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// A step of a dive on a very fractional solution: fixes its best columns for about `share` of the rows, and adds them
/// to `solution`. Their scores are multiplied by a random factor up to one plus `noise`. False if none is in use.
bool fix_likeliest_columns(ColumnGeneration& generation, double share, double noise, Solution& solution);

}  // namespace crewpair
