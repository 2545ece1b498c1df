#include "run_state/checkpoint.hpp"

namespace crewpair {

MasterState MasterState::of(const MasterProblem& master) {
    MasterState state{master.scope.legs, {}, {}, master.duals, master.primal_weight};
    const auto take = [&](const ColumnPool& pool) {
        for (int column = 0; column < pool.size(); ++column) {
            state.columns.push_back(pool.column(column).pairing);
            state.values.push_back(pool.value(column));
        }
    };
    master.stretches.is_spread() ? take(master.stretches.gather(master.pool, [](int /*column*/) { return true; }))
                                 : take(master.pool);
    return state;
}

void MasterState::restore(const Appraiser& appraiser, MasterProblem& master) const {
    master.duals = duals;
    master.primal_weight = primal_weight;
    for (const LegId leg : master.rows()) {
        while (duals.legs[leg] < master.least_dual(leg) && master.raise_surplus_fee(leg)) continue;
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const auto column = appraiser.appraise(master.scope, columns[i]);
        if (column && master.admits(columns[i].steps)) master.pool.add(*column, values[i]);
    }
}

}  // namespace crewpair
