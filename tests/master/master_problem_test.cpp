#include <gtest/gtest.h>

#include "master/dual_repair.hpp"
#include "master/proof.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

TEST(ProofAt, TakesTheLargestShortfallThatAnyTaskFoundForALeg) {
    const Instance instance = truth::random_instance(1, 10);
    const Workbench bench(instance);
    const Proof proof = proof_at(bench.master, {{3, 2.0}, {4, 1.0}, {3, 7.0}, {3, 5.0}});
    EXPECT_EQ(proof.shortfalls, std::vector<Cost>({0, 0, 0, 7, 1, 0, 0, 0, 0, 0}));
}

TEST(MasterProblem, UnderAFixedArcAdmitsItsLegsOnlyTogether) {
    const Instance instance = truth::random_instance(1, 10);
    Workbench bench(instance);
    bench.master.scope.forced_next.assign(instance.legs.size(), no_leg);
    bench.master.scope.forced_next[2] = 5;
    bench.master.scope_changed();
    const auto admits = [&](const std::vector<Step>& steps) { return bench.master.admits(steps); };
    EXPECT_TRUE(admits({Step::operate(1), Step::operate(2), Step::operate(5)}));
    EXPECT_TRUE(admits({Step::deadhead(2), Step::operate(4), Step::deadhead(5)}));
    EXPECT_FALSE(admits({Step::operate(2), Step::operate(6)}));
    EXPECT_FALSE(admits({Step::operate(1), Step::operate(2)}));
    EXPECT_FALSE(admits({Step::deadhead(2), Step::operate(5)}));
    EXPECT_FALSE(admits({Step::operate(5), Step::operate(6)}));
}

TEST(DualRepair, LeavesNoColumnUnderItsRebateAndRaisesNoDual) {
    int repaired = 0;
    for (int seed = 0; seed < 50; ++seed) {
        const Instance instance = truth::random_instance(seed, 14);
        Workbench bench(instance);
        MasterProblem& master = bench.master;
        master.add(truth::all_pairings(instance));
        Random random(seed);
        const std::vector<Cost> before = master.duals.legs = truth::random_duals(instance, random).legs;
        const auto rebate = [](const ColumnPool& pool, int column) {
            return Random(pool[column].fingerprint).between(0, 40);
        };
        repair_duals(master, rebate);
        for (int column = 0; column < master.pool.size(); ++column)
            EXPECT_GE(master.reduced_cost(column), rebate(master.pool, column) - 1e-6) << seed;
        for (LegId leg = 0; leg < instance.leg_count(); ++leg) EXPECT_LE(master.duals.legs[leg], before[leg]) << seed;
        repaired += master.duals.legs != before ? 1 : 0;
    }
    EXPECT_GT(repaired, 25);
}

}  // namespace
}  // namespace crewpair
