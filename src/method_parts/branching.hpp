#pragma once

#include "method_parts/aggregation.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

struct BranchingSettings {
    /// If false, it is a plain dive.
    bool retrospective = true;
    /// Columns, or else arcs, of at least this value are fixed.
    double fixing_threshold = 0.7;
    /// A decision is risky if its value was below this.
    double risky_threshold = 0.9;
    /// Risky decisions are revised when a node is this share dearer than the root.
    double expected_gap = 0.004;
    /// A node fixes fractional columns for at most this share of its rows.
    double share = 0.1;
    int root_rounds = 200;
    int node_rounds = 1;
    /// Values are multiplied by a random factor up to one plus this before they are ranked.
    double noise = 0;
};

struct BranchingResult {
    /// If the deadline passed, it covers only a part.
    Solution solution;
    Cost root_lp = 0;
    double root_seconds = 0;
    int root_fractional = 0;
    int root_clusters = 0;
    /// The least LP value of any node, with the columns fixed there.
    Cost best_lp = infinity;
    int nodes = 0;
    int arcs_fixed = 0;
    int decisions_ejected = 0;
    /// CLP did not finish a solve.
    bool failed = false;
};

/// In the terms of the LP, from the master that the solution was fixed in.
[[nodiscard]] Cost integer_cost(const MasterProblem& master, const Solution& solution);

/// Box 8 of the paper's figure: solves the root, then fixes columns and arcs without backtracking until the solution
/// is whole. The master is left with the rows that were not covered.
[[nodiscard]] BranchingResult branch_and_price(ColumnGeneration& generation, const std::vector<LegId>& links,
                                               const AggregationSettings& aggregation,
                                               const BranchingSettings& settings);

}  // namespace crewpair
