#pragma once

#include <cstdint>
#include <vector>

#include "decomposition/duals.hpp"
#include "decomposition/scope.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

enum class NeighbourhoodMethod : std::uint8_t {
    /// On the aggregated master, with the current pairings as clusters.
    aggregated,
    dive,
    /// With steps of under 1% of the legs. It takes several times as long, and ends far nearer to the LP value.
    fine_dive,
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
    /// In place of the instance's own, and at least every base's dual.
    Cost base_excess_per_hour = 0;
    /// Columns within these legs to start from.
    std::vector<Column> known;
    /// Other legs on which crews may deadhead, beside those of these columns and a sample.
    std::vector<LegId> deadheads;
    NeighbourhoodMethod method = NeighbourhoodMethod::dive;
    std::uint64_t seed = 0;
};

}  // namespace crewpair
