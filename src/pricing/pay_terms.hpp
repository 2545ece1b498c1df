#pragma once

#include <algorithm>

#include "model/units.hpp"

namespace crewpair {

/// The reduced cost of a part of a pairing under each of the ways in which it may be paid. Every term adds up along a
/// pairing, which costs the greatest of them. Terms that depend on a span count from time zero: the beginning of a
/// pairing or duty subtracts its time, and the end adds its own.
struct PayTerms {
    /// If duties are paid, and the open one for its credit. The top-up to its minimum is not included.
    Cost by_credit = 0;
    /// If duties are paid, and the open one by the duty rig.
    Cost by_duty_rig = 0;
    Cost by_trip_rig = 0;
    Cost by_days = 0;

    [[nodiscard]] static PayTerms alike(Cost cost) { return {cost, cost, cost, cost}; }

    [[nodiscard]] PayTerms operator+(const PayTerms& other) const {
        return {by_credit + other.by_credit, by_duty_rig + other.by_duty_rig, by_trip_rig + other.by_trip_rig,
                by_days + other.by_days};
    }
    [[nodiscard]] PayTerms operator+(Cost fee) const { return *this + alike(fee); }

    /// With the open duty paid in full. `rig_at_edge` completes its rig term.
    [[nodiscard]] PayTerms closed(Cost top_up, Cost rig_at_edge) const {
        const Cost by_duties = std::max(by_credit + top_up, by_duty_rig + rig_at_edge);
        return {by_duties, by_duties, by_trip_rig, by_days};
    }
    /// Each term at the lesser of the two.
    [[nodiscard]] PayTerms least_with(const PayTerms& other) const {
        return {std::min(by_credit, other.by_credit), std::min(by_duty_rig, other.by_duty_rig),
                std::min(by_trip_rig, other.by_trip_rig), std::min(by_days, other.by_days)};
    }
    [[nodiscard]] Cost greatest() const {
        return std::max(std::max(by_credit, by_duty_rig), std::max(by_trip_rig, by_days));
    }
};

}  // namespace crewpair
