#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "master/column_pool.hpp"

namespace crewpair {

/// A branching decision: to take one column, or to have one crew operate two legs in a row.
struct Decision {
    /// Zero for an arc.
    std::uint64_t fingerprint = 0;
    LegId from = no_leg;
    LegId to = no_leg;

    [[nodiscard]] bool is_kept_by(const ColumnPool& pool, int column) const {
        if (fingerprint != 0) return pool[column].fingerprint == fingerprint;
        const auto steps = pool.steps(column);
        const auto is_arc = [this](Step a, Step b) { return a == Step::operate(from) && b == Step::operate(to); };
        return std::adjacent_find(steps.begin(), steps.end(), is_arc) != steps.end();
    }
    bool operator==(const Decision&) const = default;
};

/// Retrospective branching's constraint: the solution keeps at least so many of the risky decisions.
struct RiskyDecisionRow {
    std::vector<Decision> decisions;
    double at_least = 0;
    Cost dual = 0;

    [[nodiscard]] int coefficient(const ColumnPool& pool, int column) const {
        return static_cast<int>(std::count_if(decisions.begin(), decisions.end(), [&](const Decision& decision) {
            return decision.is_kept_by(pool, column);
        }));
    }
};

}  // namespace crewpair
