#pragma once

#include <cstdint>
#include <vector>

#include "model/instance.hpp"
#include "model/pairing.hpp"

namespace crewpair {

/// A leg's part in the problem at hand. Every leg carries deadheads.
enum class LegState : std::uint8_t {
    closed,     ///< No pairing may operate it.
    open,       ///< It has a row in the master.
    lookahead,  ///< Past the window: any number of pairings may operate it, at a fixed dual.
    flown,      ///< Operated by a pairing under way, before that pairing's last leg.
    handover,   ///< The last leg of a pairing under way. Its row makes one column continue that pairing.
};

[[nodiscard]] constexpr bool has_row(LegState state) {
    return state == LegState::open || state == LegState::handover;
}

[[nodiscard]] constexpr bool is_operable(LegState state) {
    return state == LegState::open || state == LegState::lookahead;
}

/// The part of an instance that is still to be decided: a month, a window, a neighbourhood, or what a dive has left.
struct Scope {
    std::vector<LegState> legs;
    /// Minutes of credit that each base can take before it pays for excess; negative if it pays already.
    std::vector<double> credit_room;
    /// Beginnings of pairings that must be kept. Each ends with a `handover` leg.
    std::vector<Pairing> under_way;
    /// Fixed arcs: the leg that a crew must operate directly after each leg, or no_leg. May be empty.
    std::vector<LegId> forced_next;

    [[nodiscard]] static Scope whole(const Instance& instance) {
        Scope scope;
        scope.legs.assign(instance.legs.size(), LegState::open);
        for (const Base& base : instance.bases) scope.credit_room.push_back(base.credit_limit);
        return scope;
    }

    /// The legs that have a row, in order of departure.
    [[nodiscard]] std::vector<LegId> rows() const {
        std::vector<LegId> found;
        for (LegId leg = 0; leg < static_cast<LegId>(legs.size()); ++leg) {
            if (has_row(legs[leg])) found.push_back(leg);
        }
        return found;
    }
};

}  // namespace crewpair
