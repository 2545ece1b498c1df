#include "solve/crash.hpp"

#include <cmath>

#include "master/partition.hpp"
#include "solve/dive.hpp"

namespace crewpair {
namespace {

struct CrashSettings {
    int quick_rounds = 15;
    int most_rounds = 50;
    int iterations = 150;
    /// The root's rounds end once the value seems within this share of the LP's.
    double tolerance = 5e-5;
    /// A node's end once no more than this share of the rows lack cover.
    int least_node_rounds = 3;
    int most_node_rounds = 8;
    double share_held_back = 0.005;
    /// While first-order rounds run, and when they hand over.
    double columns_per_row = 4;
    double columns_per_row_at_end = 1.5;
    /// MasterProblem::attraction at a node, in overhead_scale.
    double attraction = 0.0135;
    double settled_flow = 0.95;
    double supported_flow = 0.8;
};
constexpr CrashSettings crash;

}  // namespace

void crash_root(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    for (int round = 0; round < crash.most_rounds && !generation.context.must_stop(); ++round) {
        const Round found =
            generation.price(round < crash.quick_rounds ? PricingLevel::quick : generation.fine_level());
        generation.solve_and_smooth(crash.iterations);
        const Cost unsettled = found.infeasibility + master.strides.ascent();
        const bool is_settled = master.strides.held_back() == 0 && unsettled < crash.tolerance * std::abs(master.value);
        if (round > crash.quick_rounds && is_settled) break;
    }
    master.purge(crash.columns_per_row_at_end);
}

void crash_node(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    const double columns_per_row = std::exchange(generation.pool_columns_per_row, crash.columns_per_row);
    master.attraction = crash.attraction * overhead_scale(master.instance());
    master.strides.set_floor(diving_stride);
    const double new_per_row = std::exchange(generation.settings.columns_per_row, PricingSettings().columns_per_row);
    generation.solve(crash.iterations);
    for (int round = 1; round <= crash.most_node_rounds && !generation.context.must_stop(); ++round) {
        generation.price(generation.fine_level());
        generation.solve(crash.iterations);
        if (round >= crash.least_node_rounds &&
            master.strides.held_back() <= crash.share_held_back * master.row_count())
            break;
    }
    generation.pool_columns_per_row = columns_per_row;
    generation.settings.columns_per_row = new_per_row;
    master.attraction = 0;
}

std::vector<LegId> reconcile_links(const MasterProblem& master, const std::vector<LegId>& proposed) {
    std::vector<LegId> links(master.scope.legs.size(), no_leg);
    for (const auto& [from, to, flow] : arc_flows(master)) {
        if (flow >= (proposed[from] == to ? crash.supported_flow : crash.settled_flow)) links[from] = to;
    }
    return links;
}

}  // namespace crewpair
