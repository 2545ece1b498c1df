#pragma once

#include <vector>

#include "solve/column_generation.hpp"

namespace crewpair {

/// Gives every row a column, or proves by exact pricing that no pairing operates it and closes it. Such a leg would
/// otherwise draw its dual up to the penalty, round by round, and mislead the heuristic levels. Returns the closed
/// legs.
std::vector<LegId> close_uncoverable_legs(ColumnGeneration& generation);

}  // namespace crewpair
