#pragma once

#include "method_parts/column_generation.hpp"

namespace crewpair {

/// Lowers the master's duals until heuristic pricing finds next to nothing below zero, so that the exact search is
/// quick and its shortfalls are small. It begins by taking the share `margin` off their usual value, and returns what
/// that cost. It may give up as much again for speed, or `latitude` if that is more.
Cost lower_duals_for_proof(ColumnGeneration& generation, double margin, Cost latitude = 0);

}  // namespace crewpair
