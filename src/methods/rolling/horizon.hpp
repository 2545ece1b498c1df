#pragma once

#include <optional>
#include <vector>

#include "decomposition/scope.hpp"
#include "run_state/checkpoint.hpp"

namespace crewpair {

/// The state of a rolling horizon between its windows: the pairings that are final, and those under way.
class Horizon {
public:
    /// `overlap` is less than `length`. The instance must outlive it.
    Horizon(const Appraiser& appraiser, Minutes length, Minutes overlap);

    [[nodiscard]] bool finished() const { return begin_ > instance_.legs.back().departure; }
    [[nodiscard]] int windows_left() const;
    [[nodiscard]] Minutes begin() const { return begin_; }
    [[nodiscard]] Minutes end() const { return begin_ + length_; }

    /// The current window. Pairings may run on past its end, over lookahead legs, so each has a legal way home. A
    /// base's room is its limit's share of the block time up to the window's end, less what it has used.
    [[nodiscard]] Scope scope() const;
    /// What the previous window planned beyond what became final.
    [[nodiscard]] const Plan& pending() const { return pending_; }
    /// The pairing as a column for `scope`, with the legs that it may no longer operate as deadheads instead.
    [[nodiscard]] std::optional<Column> fit(const Scope& scope, Pairing pairing) const;

    /// Takes a solution of the current window and moves on to the next.
    void advance(const Solution& solution);
    /// A legal plan for all windows so far.
    [[nodiscard]] Solution plan() const;

    void describe(RollingPosition& position) const;
    void restore(const RollingPosition& position);

private:
    const Appraiser& appraiser_;
    const Instance& instance_;
    Minutes length_;
    Minutes step_;
    Minutes begin_;
    Solution final_;
    /// Each is the beginning of one of the pending pairings.
    Plan under_way_;
    /// With lookahead legs deadheaded, so that they never clash.
    Plan pending_;
};

}  // namespace crewpair
