#include "master/dual_repair.hpp"

#include "decomposition/dual_lowering.hpp"

namespace crewpair {

void repair_duals(MasterProblem& master, std::span<const Cost> rebates) {
    lower_duals(
        master.scope, master.pool.size(), [&](int column) { return master.pool.steps(column); },
        [&](int column) { return master.reduced_cost(column) - (rebates.empty() ? 0 : rebates[column]); },
        master.duals.legs);
}

}  // namespace crewpair
