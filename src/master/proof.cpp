#include "master/proof.hpp"

#include <numeric>

namespace crewpair {

Proof proof_at(const MasterProblem& master, const std::vector<Shortfall>& shortfalls) {
    const Instance& instance = master.instance();
    Proof proof{master.duals, {}, std::vector<Cost>(instance.legs.size()), {}};
    proof.prices.quotas.resize(instance.quota_count());
    for (std::size_t cut = 0; cut < master.scope.cuts.size(); ++cut) {
        const Cost price = master.duals.quotas[instance.quota_count() + cut];
        if (price <= 0) continue;
        proof.cuts.push_back(master.scope.cuts[cut]);
        proof.prices.quotas.push_back(price);
    }
    for (const auto& [leg, amount] : shortfalls) proof.shortfalls[leg] = std::max(proof.shortfalls[leg], amount);
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        if (has_row(master.scope.legs[leg])) continue;
        proof.prices.legs[leg] = 0;
        if (instance.legs[leg].cover != Cover::ride_only) proof.uncoverable.push_back(leg);
    }
    proof.bound = std::max(0.0, priced_bound(instance, proof));
    return proof;
}

MasterProblem master_of(const Instance& instance, const Proof& proof) {
    Scope scope = Scope::whole(instance);
    for (const LegId leg : proof.uncoverable) scope.legs[leg] = LegState::closed;
    MasterProblem master(instance, std::move(scope), proof.prices);
    master.set_cuts(proof.cuts, std::span(proof.prices.quotas).subspan(instance.quota_count()));
    return master;
}

Cost settled_cost(const MasterProblem& master) {
    const Instance& instance = master.instance();
    Cost cost = instance.commitments.locked_cost;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg)
        cost += has_row(master.scope.legs[leg]) ? 0 : instance.penalty(leg);
    return cost;
}

Cost priced_bound(const Instance& instance, const Proof& proof) {
    const MasterProblem master = master_of(instance, proof);
    // A plan may leave a leg uncovered, so no price earns more than that costs.
    Cost overshoot = 0;
    for (const LegId leg : master.rows()) overshoot += std::max(0.0, master.duals.legs[leg] - master.ceiling(leg));
    const Cost shortfalls = std::accumulate(proof.shortfalls.begin(), proof.shortfalls.end(), 0.0);
    const Cost rounding = reduced_cost_noise * master.row_count();
    return settled_cost(master) + master.dual_value() - shortfalls - overshoot - rounding;
}

}  // namespace crewpair
