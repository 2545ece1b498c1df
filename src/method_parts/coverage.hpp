#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "method_parts/column_generation.hpp"

namespace crewpair {

using ColumnSink = std::function<void(const std::vector<Column>&)>;

/// Passes pairings for these rows of the scope to `found` until none is left, or exact pricing proves that no pairing
/// operates the rest, which it returns. Empty if it was stopped before.
[[nodiscard]] std::optional<std::vector<LegId>> find_uncoverable_legs(const Context& context, const Scope& scope,
                                                                      const std::vector<LegId>& legs,
                                                                      const ColumnSink& found);

/// Gives every row that has a penalty a column, or closes it as one that no pairing operates. Such a leg would
/// otherwise draw its dual up to the penalty, round by round, and mislead the heuristic levels. Returns the closed
/// legs.
std::vector<LegId> close_uncoverable_legs(ColumnGeneration& generation);

}  // namespace crewpair
