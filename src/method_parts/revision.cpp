#include "method_parts/revision.hpp"

namespace crewpair {

void fix_in_branching(MasterProblem& master, Column column, Solution& solution) {
    master.fix(column);
    for (const Step step : column.pairing.steps) {
        if (step.operated()) master.scope.forced_next[step.leg()] = no_leg;
    }
    solution.push_back(std::move(column));
}

bool Revision::revise(Aggregation& aggregation, int rounds, Solution& solution) {
    std::erase_if(risky_, [this](const Risky& risky) {
        return risky.decision.fingerprint == 0 && master_.scope.forced_next[risky.decision.from] != risky.decision.to;
    });
    if (risky_.empty()) return false;
    RiskyDecisionRow& row = aggregation.aggregated().risky;
    std::vector<LegId> links = aggregation.aggregated().partition.links();
    for (const Risky& risky : risky_) {
        release(risky, solution);
        link_along(risky.column.pairing, links);
        row.decisions.push_back(risky.decision);
    }
    constexpr std::size_t decisions_per_ejection = 10;
    const std::size_t may_go = 1 + risky_.size() / decisions_per_ejection;
    row.at_least = static_cast<double>(risky_.size() - may_go);
    master_.scope_changed();
    for (const Risky& risky : risky_) {
        if (risky.decision.fingerprint != 0) master_.pool.add(risky.column, 1, true);
    }
    for (int column = 0; column < root_pool_.size(); ++column) {
        if (master_.admits(root_pool_.steps(column))) master_.pool.add(root_pool_.column(column));
    }
    aggregation.aggregated().partition = Partition(master_.scope, links);
    aggregation.scope_changed();
    aggregation.optimise(rounds);
    row = {};

    std::vector<Risky> kept;
    for (Risky& risky : risky_) {
        if (aggregation.failed() || value_of(risky.decision) >= whole_value) {
            impose(risky, solution);
            kept.push_back(std::move(risky));
        } else {
            ejected_.push_back(risky.decision);
        }
    }
    risky_ = std::move(kept);
    return true;
}

double Revision::value_of(const Decision& decision) const {
    double value = 0;
    for (int column = 0; column < master_.pool.size(); ++column) {
        if (master_.pool.value(column) > 0 && decision.is_kept_by(master_.pool, column))
            value += master_.pool.value(column);
    }
    return value;
}

void Revision::release(const Risky& risky, Solution& solution) {
    if (risky.decision.fingerprint == 0) {
        master_.scope.forced_next[risky.decision.from] = no_leg;
        return;
    }
    const Pairing& pairing = risky.column.pairing;
    std::erase_if(solution, [&](const Column& column) { return column.pairing == pairing; });
    for (const Step step : pairing.steps) {
        if (!step.operated()) continue;
        master_.scope.legs[step.leg()] = root_states_[step.leg()];
        if (!master_.leg_slacks.empty()) master_.leg_slacks[step.leg()] = BasicSlack::none;
    }
    master_.scope.charge(risky.column, -1);
}

void Revision::impose(const Risky& risky, Solution& solution) {
    const Decision& decision = risky.decision;
    if (decision.fingerprint != 0) {
        fix_in_branching(master_, risky.column, solution);
    } else {
        master_.scope.forced_next[decision.from] = decision.to;
    }
}

}  // namespace crewpair
