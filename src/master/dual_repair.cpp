#include "master/dual_repair.hpp"

#include <algorithm>
#include <numeric>

namespace crewpair {

void repair_duals(MasterProblem& master) {
    const ColumnPool& pool = master.pool;
    std::vector<std::pair<Cost, int>> violated;
    // The blame on a leg is the sum of the violations that it has a part in.
    std::vector<Cost> blame(master.scope.legs.size());
    for (int column = 0; column < pool.size(); ++column) {
        const Cost reduced_cost = master.reduced_cost(column);
        if (reduced_cost >= 0) continue;
        violated.emplace_back(reduced_cost, column);
        for (const Step step : pool.steps(column)) blame[step.leg()] -= master.row_of(step) >= 0 ? reduced_cost : 0;
    }
    std::sort(violated.begin(), violated.end());
    for (const auto& [was, column] : violated) {
        const Cost reduced_cost = master.reduced_cost(column);
        if (reduced_cost >= 0) continue;
        const auto weight = [&](Step step) {
            return master.row_of(step) >= 0 ? blame[step.leg()] * blame[step.leg()] : 0;
        };
        double total = 0;
        for (const Step step : pool.steps(column)) total += weight(step);
        if (total <= 0) continue;
        for (const Step step : pool.steps(column)) master.duals.legs[step.leg()] += reduced_cost * weight(step) / total;
    }
}

}  // namespace crewpair
