#include "methods/rolling/cluster_source.hpp"

#include "master/partition.hpp"

namespace crewpair {

std::vector<LegId> PlanClusters::links(const MasterProblem& master, const Plan& previous) {
    std::vector<LegId> links(master.scope.legs.size(), no_leg);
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

std::vector<LegId> RelaxationClusters::links(const MasterProblem& master, const Plan& /*previous*/) {
    return links_with_flow(master, almost_fully);
}

}  // namespace crewpair
