#pragma once

#include <optional>

#include "decomposition/column.hpp"
#include "decomposition/scope.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// The column of a chain of legs from a base back to it, unless it breaks a limit.
[[nodiscard]] std::optional<Column> appraise(const Instance& instance, Pairing pairing);

/// The same for a master with this scope, whose base rows leave lookahead legs out.
[[nodiscard]] std::optional<Column> appraise(const Instance& instance, const Scope& scope, Pairing pairing);
/// For a pairing that is known to be legal. Throws std::logic_error if it is not.
[[nodiscard]] Column appraise_legal(const Instance& instance, Pairing pairing);

/// Whether operating `after` right behind `before`, within a duty, is a change of aircraft.
[[nodiscard]] inline bool changes_aircraft(const Leg& before, const Leg& after) {
    return before.tail != after.tail && before.tail != unknown_tail && after.tail != unknown_tail;
}

/// A step's credit in half minutes, which is always whole.
[[nodiscard]] inline int half_minutes(const Leg& leg, Step step) {
    return step.operated() ? 2 * leg.duration() : leg.duration();
}

}  // namespace crewpair
