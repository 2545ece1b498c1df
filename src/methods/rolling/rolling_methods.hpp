#pragma once

#include <cstdint>

#include "method_parts/branching.hpp"
#include "methods/rolling/cluster_source.hpp"
#include "run_state/search.hpp"

namespace crewpair {

struct RollingSettings {
    double window_days = 7;
    double overlap_days = 2;
    /// If not, the windows roll through the month, each from where the last has ended.
    bool is_side_by_side = false;
    /// Whether each window begins with crash_root.
    bool crashes = false;
    AggregationSettings aggregation;
    BranchingSettings branching;
    /// The part of the remaining time that all windows together may take.
    double time_share = 1;

    /// The paper's improved algorithm.
    [[nodiscard]] static RollingSettings dca();
    /// Its "Baseline": fixed phases, no surrogates, and plain diving.
    [[nodiscard]] static RollingSettings baseline();
    /// Its "GENCOL init": plain column generation and diving, in short windows.
    [[nodiscard]] static RollingSettings plain();
};

/// Solves window after window by branch and price, and offers the search the plan after each. The search's plan at
/// the start is every window's initial solution, and it goes on from the search's position. `clusters` may be null
/// without aggregation. It proves no bound.
void solve_rolling(Search& search, const RollingSettings& settings, ClusterSource* clusters, std::uint64_t seed);

}  // namespace crewpair
