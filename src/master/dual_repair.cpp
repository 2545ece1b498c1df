#include "master/dual_repair.hpp"

#include "decomposition/dual_lowering.hpp"

namespace crewpair {

void repair_duals(MasterProblem& master, const std::function<Cost(const ColumnPool&, int)>& rebate) {
    const auto rebate_of = [&](const ColumnPool& pool, int column) { return rebate ? rebate(pool, column) : 0; };
    // Lower duals take no other column below zero.
    const ColumnPool violated =
        master.gathered([&](int column) { return master.reduced_cost(column) < rebate_of(master.pool, column); });
    lower_duals(
        master.scope, violated.size(), [&](int column) { return violated.steps(column); },
        [&](int column) { return master.reduced_cost(violated, column) - rebate_of(violated, column); },
        master.duals.legs);
}

}  // namespace crewpair
