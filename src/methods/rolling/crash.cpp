#include "methods/rolling/crash.hpp"

#include <cmath>

#include "master/partition.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct CrashSettings {
    int quick_rounds = 15;
    int most_rounds = 50;
    int iterations = 150;
    /// The rounds end once the value seems within this share of the LP's.
    double tolerance = 5e-5;
    /// The pool that is handed over.
    double columns_per_row = 1.5;
    double settled_flow = 0.9;
    double supported_flow = 0.6;
};
CREWPAIR_TUNING(CrashSettings, crash, quick_rounds, most_rounds, iterations, tolerance, columns_per_row, settled_flow,
                supported_flow);

}  // namespace

void crash_root(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    for (int round = 0; round < crash.most_rounds && !generation.context.must_stop(); ++round) {
        const Round found =
            generation.price(round < crash.quick_rounds ? PricingLevel::quick : generation.fine_level());
        generation.solve_and_smooth(crash.iterations);
        const Cost unsettled = found.infeasibility + master.proximal_steps.ascent();
        const bool is_settled =
            master.proximal_steps.violated_rows() == 0 && unsettled < crash.tolerance * std::abs(master.value);
        if (round > crash.quick_rounds && is_settled) break;
    }
    thin_for_simplex(master);
}

void thin_for_simplex(MasterProblem& master) {
    master.purge(crash.columns_per_row);
}

std::vector<LegId> reconcile_links(const MasterProblem& master, const std::vector<LegId>& proposed) {
    std::vector<LegId> links(master.scope.legs.size(), no_leg);
    for (const auto& [from, to, flow] : arc_flows(master)) {
        if (flow >= (proposed[from] == to ? crash.supported_flow : crash.settled_flow)) links[from] = to;
    }
    return links;
}

}  // namespace crewpair
