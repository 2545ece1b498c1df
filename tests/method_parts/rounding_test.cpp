#include "method_parts/rounding.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

std::set<LegId> rows_with_a_column(const MasterProblem& master) {
    std::set<LegId> legs;
    for (int column = 0; column < master.pool.size(); ++column) {
        for (const Step step : master.pool.steps(column)) {
            if (master.row_of(step) >= 0) legs.insert(step.leg());
        }
    }
    return legs;
}

TEST(StrandedRows, EveryOpenLegThatHadAColumnKeepsALegalOne) {
    std::size_t rescued = 0;
    for (int seed = 0; seed < 200; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance =
            seed % 2 == 0 ? truth::random_instance(seed, 14) : truth::random_extended_instance(seed, 14);
        std::vector<Column> pairings = truth::all_pairings(instance);
        if (pairings.empty()) continue;
        Random(seed).shuffle(pairings);
        pairings.resize(std::min<std::size_t>(pairings.size(), 6));
        Workbench bench(instance);
        MasterProblem& master = bench.master;
        master.add(pairings);
        std::set<LegId> expected = rows_with_a_column(master);

        master.fix(pairings.front());
        const std::vector<Column> rescuers = columns_for_stranded_rows(Appraiser(instance), master);
        master.scope_changed();
        master.add(rescuers);

        std::erase_if(expected, [&](LegId leg) { return master.scope.legs[leg] == LegState::closed; });
        EXPECT_EQ(rows_with_a_column(master), expected);
        for (const Column& column : rescuers) expect_legal(instance, {pairings.front(), column});
        rescued += rescuers.size();
    }
    EXPECT_GT(rescued, 50U);
}

}  // namespace
}  // namespace crewpair
