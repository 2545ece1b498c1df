#include "methods/rolling/cluster_source.hpp"

#include <cmath>

#include "master/first_order.hpp"
#include "master/partition.hpp"

namespace crewpair {

std::vector<LegId> PlanClusters::links(ColumnGeneration& generation, const Plan& previous) {
    std::vector<LegId> links(generation.master.scope.legs.size(), no_leg);
    for (const Pairing& pairing : plan_) link_along(pairing, links);
    if (!adapts_) return links;
    std::vector<bool> planned(links.size());
    for (const Pairing& pairing : previous) {
        for (const Step step : pairing.steps) planned[step.leg()] = planned[step.leg()] || step.operated();
    }
    for (LegId& next : links) next = next != no_leg && planned[next] ? no_leg : next;
    for (const Pairing& pairing : previous) link_along(pairing, links);
    return links;
}

std::vector<LegId> RelaxationClusters::links(ColumnGeneration& generation, const Plan& /*previous*/) {
    MasterProblem& master = generation.master;
    const Context& context = generation.context;
    constexpr int quick_rounds = 15;
    constexpr int most_rounds = 50;
    constexpr int iterations = 150;
    for (int round = 0; round < most_rounds && !context.must_stop(); ++round) {
        const Round found = generation.price(round < quick_rounds ? PricingLevel::quick : generation.fine_level());
        solve_first_order(master, iterations, context.workforce, context.deadline);
        const Cost unsettled = found.infeasibility + master.strides.ascent();
        if (round > quick_rounds && master.strides.held_back() == 0 && unsettled < 5e-5 * std::abs(master.value)) break;
    }
    master.purge(2);
    return links_with_flow(master, almost_fully);
}

}  // namespace crewpair
