#include "master/proof.hpp"

#include "master/lower_sum.hpp"
#include "master/soft_rows.hpp"

namespace crewpair {
namespace {

/// More than base_dual_value can be off by. It adds a few dozen terms, none of them larger than this.
Cost rounding_at_base(const Instance& instance, BaseId base, Cost price) {
    constexpr double roundings = 64;
    Cost largest_term = 0;
    for_each_hinge(instance.costs, instance.bases[base].credit_minimum, instance.bases[base].credit_limit,
                   [&](const Hinge& hinge) {
                       if (!std::isfinite(hinge.at) || price == 0) return;
                       const Cost penalty = base_penalty(instance.costs, instance.bases[base].credit_minimum,
                                                         instance.bases[base].credit_limit, hinge.at);
                       largest_term = std::max(largest_term, penalty + std::abs(price * hinge.at));
                   });
    return roundings * std::numeric_limits<Cost>::epsilon() * largest_term;
}

}  // namespace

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
        if (instance.legs[leg].cover != Cover::deadhead_only) proof.uncoverable.push_back(leg);
    }
    proof.bound = std::max(0.0, priced_bound(instance, proof));
    return proof;
}

Proof proof_by_block_pay(const MasterProblem& master) {
    const Instance& instance = master.instance();
    Proof proof = proof_at(master, {});
    proof.cuts.clear();
    proof.prices.bases.assign(instance.bases.size(), 0);
    proof.prices.quotas.assign(instance.quota_count(), 0);
    for (const LegId leg : master.rows()) {
        const Cost pay = instance.costs.pay_per_hour * instance.legs[leg].duration() / minutes_per_hour;
        proof.prices.legs[leg] = std::min(instance.penalty(leg), pay);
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
    Scope scope = Scope::whole(instance);
    for (const LegId leg : proof.uncoverable) scope.legs[leg] = LegState::closed;
    LowerSum sum;
    sum.add(instance.commitments.locked_cost);
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        const bool is_priced = has_row(scope.legs[leg]);
        // A plan may leave a leg uncovered, so no price earns more than that costs.
        sum.add(is_priced ? std::min(proof.prices.legs[leg], instance.penalty(leg)) : instance.penalty(leg));
        sum.add(-proof.shortfalls[leg]);
        if (is_priced) sum.add(-reduced_cost_noise);
    }
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        sum.add(base_dual_value(instance.costs, scope, base, proof.prices.bases[base]));
        sum.add(-rounding_at_base(instance, base, proof.prices.bases[base]));
    }
    for (int quota = 0; quota < std::ssize(proof.prices.quotas); ++quota) {
        const int cut = quota - instance.quota_count();
        sum.add_product(-proof.prices.quotas[quota], cut < 0 ? instance.quota_limit(quota) : limit_of(proof.cuts[cut]));
    }
    return sum.value();
}

}  // namespace crewpair
