#pragma once

#include <optional>

#include "decomposition/column.hpp"
#include "decomposition/scope.hpp"
#include "model/instance.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {

/// Minutes by which a sum of credit may pass its limit through rounding alone.
inline constexpr double credit_rounding = 1e-6;

/// The column of a chain of legs from a base back to it, unless it breaks a rule.
[[nodiscard]] std::optional<Column> appraise(const Instance& instance, Pairing pairing);
/// The same for a master with this scope, whose base rows leave lookahead legs out.
[[nodiscard]] std::optional<Column> appraise(const Instance& instance, const Scope& scope, Pairing pairing);
/// The same again, for a caller that has the book of the pairing's family.
[[nodiscard]] std::optional<Column> appraise(const RuleBook& book, const Scope& scope, Pairing pairing);
/// For a pairing that is known to be legal. Throws std::logic_error if it is not.
[[nodiscard]] Column appraise_legal(const Instance& instance, Pairing pairing);

/// Whether taking `after` right behind `before`, within a duty, is a change of aircraft.
[[nodiscard]] inline bool changes_aircraft(const Leg& before, const Leg& after) {
    return before.tail != after.tail && before.tail != unknown_tail && after.tail != unknown_tail;
}

/// Whether the time between two legs at one airport is that of a legal connection or layover.
[[nodiscard]] inline bool may_follow(const Rules& rules, const Leg& before, const Leg& after) {
    const Minutes gap = after.departure - before.arrival;
    if (gap < rules.connection_at(after.origin)) return false;
    if (rules.is_layover(gap)) return gap - rules.briefings() <= rules.max_rest;
    return gap <= rules.max_connection && (gap >= rules.min_change_connection || !changes_aircraft(before, after));
}

}  // namespace crewpair
