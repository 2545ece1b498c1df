#include "methods/rolling/large_window.hpp"

#include "method_parts/subproblem.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// A window that is too large to be branched by the simplex method.
struct LargeWindowTuning {
    /// The root is solved once a round changes its value, and leaves to gain, less than this share of it.
    double root_tolerance = 1.5e-3;
    int most_root_rounds = 20;
    /// Within the simplex method's narrow boxes the root leaves rows partly uncovered, which these rounds mend.
    int rounds_before_dive = 3;
    int annealing_rounds = 30;
};
CREWPAIR_TUNING(LargeWindowTuning, large_window, root_tolerance, most_root_rounds, rounds_before_dive,
                annealing_rounds);

}  // namespace

BranchingResult solve_large_root(ColumnGeneration& generation, const std::vector<LegId>& links,
                                 const AggregationSettings& settings) {
    MasterProblem& master = generation.master;
    const Stopwatch watch;
    Aggregation aggregation(generation, settings, links);
    aggregation.polish(large_window.most_root_rounds, large_window.root_tolerance);
    BranchingResult result;
    result.root_lp = result.best_lp = master.value;
    result.root_seconds = watch.seconds();
    result.root_fractional = master.fractional_columns();
    result.root_clusters = aggregation.aggregated().partition.cluster_count(master);
    result.failed = aggregation.failed();
    return result;
}

BranchingResult solve_large_window(ColumnGeneration& generation, const std::vector<LegId>& links,
                                   const AggregationSettings& settings) {
    ColumnGeneration on_simplex = generation;
    BranchingResult result = solve_large_root(on_simplex, links, settings);
    if (result.failed) return result;
    Subproblem window(generation);
    window.converge({.level = generation.fine_level(), .rounds = large_window.rounds_before_dive});
    result.nodes = 1 + window.make_whole({.rounds = large_window.annealing_rounds}).steps;
    result.solution = std::move(window.fixed);
    return result;
}

}  // namespace crewpair
