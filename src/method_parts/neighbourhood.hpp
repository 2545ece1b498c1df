#pragma once

#include <cstdint>
#include <vector>

#include "decomposition/duals.hpp"
#include "decomposition/scope.hpp"
#include "master/column_pool.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

enum class NeighbourhoodMethod : std::uint8_t {
    /// On the aggregated master, with the current pairings as clusters.
    aggregated,
    dive,
    /// It anneals before it dives, and is drawn to the current pairings as far as the month's LP agrees with them.
    annealing,
};

/// A part of a plan to be solved again, with all that a rank needs for it.
struct Neighbourhood {
    /// The pairings that are given up.
    Solution current;
    /// Their legs and some uncovered ones, with the duals to start from.
    std::vector<LegId> legs;
    std::vector<Cost> leg_duals;
    std::vector<Cost> base_duals;
    std::vector<Cost> quota_duals;
    /// What the rest of the plan leaves of the bases' limits. It has no legs.
    Scope room;
    /// Columns within these legs to start from, with their values.
    ColumnPool known;
    /// The arcs of the current pairings, each with its flow in the month's LP.
    std::vector<Arc> agreement;
    /// Other legs on which crews may deadhead, beside those of these columns and a sample.
    std::vector<LegId> deadheads;
    NeighbourhoodMethod method = NeighbourhoodMethod::dive;
    std::uint64_t seed = 0;
};

/// What solving a neighbourhood gives.
struct Alternative {
    /// Pairings for its legs, which need not be better than the current ones.
    Solution pairings;
    /// Those that it has found which price below zero at the duals that it was given.
    std::vector<Column> discoveries;
    /// See ColumnGeneration::work.
    double work = 0;
};

}  // namespace crewpair
