#include "master/complementary_problem.hpp"

#include <algorithm>

namespace crewpair {
namespace {

std::vector<Variable> incompatible_variables(const AggregatedMaster& aggregated) {
    const MasterProblem& master = aggregated.master;
    const Partition& partition = aggregated.partition;
    std::vector<Variable> variables;
    for (const LegId leg : master.rows()) {
        if (partition.begins_cluster(leg) && partition.next(leg) == no_leg) continue;
        variables.push_back({Variable::Kind::shortage, leg});
        variables.push_back({Variable::Kind::surplus, leg});
    }
    for (int column = 0; column < master.pool.size(); ++column) {
        if (!partition.is_compatible(master.pool.steps(column))) variables.push_back({Variable::Kind::column, column});
    }
    return variables;
}

/// Takes the solution's variables out of the LP, scaled so that the largest weight is one.
Combination extract(LinearProgram& lp, const std::vector<Variable>& variables) {
    Combination combination;
    double largest = 0;
    for (int position = 0; position < static_cast<int>(variables.size()); ++position) {
        if (lp.value(position) <= 0) continue;
        combination.parts.emplace_back(variables[position], lp.value(position));
        largest = std::max(largest, lp.value(position));
        lp.forbid(position);
    }
    for (auto& [variable, weight] : combination.parts) weight /= largest;
    return combination;
}

}  // namespace

ComplementaryResult solve_complementary(AggregatedMaster& aggregated, Cost threshold, int most, Interrupt& interrupt) {
    MasterProblem& master = aggregated.master;
    const Partition& partition = aggregated.partition;
    const std::vector<Variable> variables = incompatible_variables(aggregated);
    ComplementaryResult result;
    if (variables.empty()) return result;

    LinearProgram lp;
    std::vector<int> lp_row(master.scope.legs.size(), -1);
    for (const LegId leg : master.rows()) {
        if (!partition.begins_cluster(leg)) lp_row[leg] = lp.add_row(0, 0, true);
    }
    const int convexity = lp.add_row(1, 1, true);
    // Costs are reduced by the current leg duals and raised to be positive. Neither changes the optimum, and the
    // slack basis is then dual feasible, so the simplex method moves only the duals that it must.
    std::vector<Cost> costs;
    costs.reserve(variables.size());
    for (const Variable variable : variables) costs.push_back(aggregated.reduced_cost(variable));
    const Cost least = *std::min_element(costs.begin(), costs.end());
    if (least >= threshold) {
        result.least_reduced_cost = least;
        return result;
    }
    std::vector<Partition::Term> terms;
    std::vector<LinearProgram::Entry> entries;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        aggregated.transform(variables[i], terms);
        entries.assign(1, {convexity, 1});
        for (const auto& [leg, coefficient] : terms) {
            if (lp_row[leg] >= 0) entries.push_back({lp_row[leg], coefficient});
        }
        lp.add_column(costs[i] - least, entries, false);
    }

    const auto solve = [&] {
        return lp.solve(LinearProgram::Method::dual, interrupt) == LinearProgram::Outcome::optimal;
    };
    result.solved = solve();
    if (!result.solved) return result;
    result.least_reduced_cost = lp.objective() + least;
    for (const LegId leg : master.rows()) {
        if (lp_row[leg] >= 0) master.duals.legs[leg] += lp.dual(lp_row[leg]);
        if (partition.next(leg) != no_leg) master.duals.legs[leg] -= lp.dual(lp_row[partition.next(leg)]);
    }
    while (lp.objective() + least < threshold && static_cast<int>(result.improving.size()) < most) {
        result.improving.push_back(extract(lp, variables));
        if (static_cast<int>(result.improving.size()) == most || !solve()) break;
    }
    return result;
}

}  // namespace crewpair
