#pragma once

#include <cstdint>
#include <vector>

#include "decomposition/column.hpp"
#include "decomposition/cuts.hpp"
#include "model/base_penalty.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// A leg's part in the problem at hand. Every leg carries deadheads.
enum class LegState : std::uint8_t {
    closed,     ///< No pairing may operate it.
    open,       ///< It has a row in the master.
    lookahead,  ///< Past the window: any number of pairings may operate it, at a fixed dual.
    flown,      ///< Operated by a pairing under way, before that pairing's last leg.
    handover,   ///< The last leg of a pairing under way. Its row makes one column continue that pairing.
    chained,    ///< A fixed arc leads to it, and the row of its chain's first leg stands for it.
};

[[nodiscard]] constexpr bool has_row(LegState state) {
    return state == LegState::open || state == LegState::handover;
}

[[nodiscard]] constexpr bool is_operable(LegState state) {
    return state == LegState::open || state == LegState::lookahead || state == LegState::chained;
}

/// The part of an instance that is still to be decided: a month, a window, a neighbourhood, or what a dive has left.
struct Scope {
    std::vector<LegState> legs;
    /// Minutes of credit that each base can take before it pays for excess; negative if it pays already.
    std::vector<double> credit_room;
    /// Minutes that each base needs to reach its minimum. Empty if none has one.
    std::vector<double> credit_need;
    /// What is left of each of the instance's quotas, and then of each cut.
    std::vector<double> quota_room;
    /// Beginnings of pairings that must be kept. Each ends with a `handover` leg.
    std::vector<Pairing> under_way;
    /// Fixed arcs: the leg that a crew must operate directly after each leg, or no_leg. May be empty.
    std::vector<LegId> forced_next;
    /// They count as further quotas, which only a master notes in its columns.
    std::vector<Cut> cuts;

    [[nodiscard]] static Scope whole(const Instance& instance) {
        Scope scope;
        for (const Leg& leg : instance.legs)
            scope.legs.push_back(leg.cover == Cover::deadhead_only ? LegState::closed : LegState::open);
        for (BaseId base = 0; base < instance.base_count(); ++base) {
            scope.credit_room.push_back(instance.bases[base].credit_limit);
            if (instance.bases[base].credit_minimum == -infinity) continue;
            scope.credit_need.resize(instance.bases.size(), -infinity);
            scope.credit_need[base] = instance.bases[base].credit_minimum;
        }
        for (int quota = 0; quota < instance.quota_count(); ++quota)
            scope.quota_room.push_back(instance.quota_limit(quota));
        return scope;
    }

    [[nodiscard]] double need(BaseId base) const { return credit_need.empty() ? -infinity : credit_need[base]; }

    /// Visits a leg, and then those that are chained behind it.
    template <class Visit>
    void for_each_in_chain(LegId leg, const Visit& visit) const {
        do {
            visit(leg);
            leg = forced_next.empty() ? no_leg : forced_next[leg];
        } while (leg != no_leg && legs[leg] == LegState::chained);
    }

    /// Takes a column's credit and counts off what is left, or with a `sign` of minus one gives them back.
    void charge(const Column& column, double sign = 1) {
        const BaseId base = column.pairing.base;
        credit_room[base] -= sign * column.credit;
        if (!credit_need.empty()) credit_need[base] -= sign * column.credit;
        for (const auto [quota, amount] : column.quotas) quota_room[quota] -= sign * amount;
    }

    /// What the bases and quotas cost if nothing more is charged.
    [[nodiscard]] Cost penalties(const Instance& instance) const {
        Cost sum = 0;
        for (BaseId base = 0; base < static_cast<BaseId>(credit_room.size()); ++base)
            sum += base_penalty(instance.costs, need(base), credit_room[base], 0);
        for (int quota = 0; quota < instance.quota_count(); ++quota)
            sum += instance.quota_price(quota) * std::max(0.0, -quota_room[quota]);
        return sum;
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
