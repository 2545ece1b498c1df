#pragma once

#include <map>
#include <optional>

#include "decomposition/column.hpp"
#include "decomposition/scope.hpp"
#include "model/instance.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {

/// Minutes by which a sum of credit may pass its limit through rounding alone.
inline constexpr double credit_rounding = 1e-6;

/// The column of a chain of legs from a base back to it, unless it breaks a rule. The book is that of its family. The
/// base rows of a master with this scope leave lookahead legs out.
[[nodiscard]] std::optional<Column> appraise(const RuleBook& book, const Scope& scope, Pairing pairing);

/// The part of a legal pairing's cost that it would not have without the trip rig.
[[nodiscard]] Cost trip_rig_pay(const RuleBook& book, const Pairing& pairing);

/// The rule books of all fleet families. They take a while to build, so keep it. The instance must outlive it.
class Appraiser {
public:
    explicit Appraiser(const Instance& instance);

    [[nodiscard]] const Instance& instance() const { return common_.instance(); }
    [[nodiscard]] const RuleBook& book_of(FleetId family) const;
    /// Whether a regulation or house rules hold besides the standard model.
    [[nodiscard]] bool has_further_rules() const { return !book_of(any_fleet).empty(); }
    /// What holds for the pairings of every family.
    [[nodiscard]] const Outline& outline() const { return outline_; }

    // As the function above.
    [[nodiscard]] std::optional<Column> appraise(Pairing pairing) const;
    [[nodiscard]] std::optional<Column> appraise(const Scope& scope, Pairing pairing) const;
    /// For a pairing that is known to be legal. Throws std::logic_error if it is not.
    [[nodiscard]] Column appraise_legal(Pairing pairing) const;

private:
    RuleBook common_;
    /// For the families with rules of their own.
    std::map<FleetId, RuleBook> own_;
    Outline outline_;
};

/// Whether a crew can get from one leg to the other, in the time of a legal connection or layover.
[[nodiscard]] inline bool may_follow(const Instance& instance, const Rules& rules, const Leg& before,
                                     const Leg& after) {
    const Minutes gap = after.departure - before.arrival;
    Minutes wait = gap;
    if (before.destination != after.origin) {
        const GroundTransfer* road = instance.transfer(before.destination, after.origin);
        if (road == nullptr) return false;
        wait -= road->minutes;
    }
    if (wait < rules.connection_at(after.origin)) return false;
    if (rules.is_layover(gap)) return rules.is_layover(wait) && wait - rules.briefings() <= rules.max_rest;
    return gap <= rules.max_connection && (wait >= rules.min_change_connection || !changes_aircraft(before, after));
}

/// The price of getting from one airport to another: nothing if they are the same, and infinite if there is no way.
[[nodiscard]] inline Cost fare_between(const Instance& instance, AirportId from, AirportId to) {
    if (from == to) return 0;
    const GroundTransfer* road = instance.transfer(from, to);
    return road == nullptr ? forbidden : road->price;
}

}  // namespace crewpair
