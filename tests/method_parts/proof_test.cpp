#include <gmock/gmock.h>

#include <algorithm>

#include "master/integer_master.hpp"
#include "master/lower_sum.hpp"
#include "method_parts/separation.hpp"
#include "method_parts/verification.hpp"
#include "methods/auto/auto_method.hpp"
#include "model/flight.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

using testing::HasSubstr;
using testing::Optional;

/// Three legs of which a pairing can operate any two and not all. Half of each pair covers them for less than any plan.
Instance triangle() {
    Instance instance =
        index_flights({{"A", "HUB", "X", 0, 60, ""}, {"B", "X", "Y", 120, 180, ""}, {"C", "Y", "HUB", 240, 300, ""}});
    instance.bases = {{instance.legs.front().origin}};
    instance.rules.extra.numbers["max_landings"] = 2;
    return instance;
}

TEST(Cuts, TakeTheLpOfATriangleToItsOptimum) {
    const Instance instance = triangle();
    const std::vector<Column> pairings = truth::all_pairings(instance);
    ASSERT_LT(truth::lp_optimum(instance, pairings), truth::integer_optimum(instance, pairings) - 1);
    Workbench bench(instance);
    const auto solve = [&] {
        for (int round = 0; round < 30; ++round) {
            bench.generation.price(PricingLevel::exact);
            bench.generation.solve(100);
        }
    };
    solve();
    const std::vector<Cut> cuts = find_violated_cuts(bench.master, 5, bench.generation.random);
    EXPECT_EQ(cuts, std::vector<Cut>({{0, 1, 2}}));
    bench.master.set_cuts(cuts, std::vector<Cost>(cuts.size()));
    solve();
    const Proof proof = proof_at(bench.master, bench.generation.price(PricingLevel::exact).shortfalls.value());
    EXPECT_NEAR(proof.bound, truth::integer_optimum(instance, pairings), 1e-4);
}

TEST(LowerSum, IsNeverAboveTheExactSumOfWholeNumbers) {
    Random random(1);
    for (int trial = 0; trial < 1000; ++trial) {
        LowerSum sum;
        __extension__ __int128 exact = 0;
        for (int term = 0; term < 20; ++term) {
            const int factor = random.between(-1'000'000, 1'000'000);
            const double other = std::ldexp(random.between(1, 1'000'000'000), random.between(0, 50));
            sum.add_product(factor, other);
            exact += factor * static_cast<decltype(exact)>(other);
        }
        ASSERT_TRUE(static_cast<decltype(exact)>(sum.value()) <= exact) << trial;
        ASSERT_NEAR(sum.value() / static_cast<double>(exact), 1, 1e-12) << trial;
    }
}

TEST(IntegerMaster, ProvesNothingIfAnLpIsLeftUnsolved) {
    const Instance instance = triangle();
    Workbench bench(instance);
    const std::vector<Column> pairings = truth::all_pairings(instance);
    bench.master.add(pairings);
    const Cost optimum = truth::integer_optimum(instance, pairings);
    const IntegerSolution solved = solve_in_integers(bench.master, 2 * optimum, {.nodes = 100}, bench.never);
    EXPECT_TRUE(solved.is_optimal);
    EXPECT_NEAR(solved.value, optimum, 1e-6);
    EXPECT_FALSE(solve_in_integers(bench.master, 2 * optimum, {.nodes = 100, .pivots = 1}, bench.never).is_optimal);
}

TEST(ProofByBlockPay, HoldsForEveryPairingUnderAllRules) {
    int useful = 0;
    for (int seed = 0; seed < 60; ++seed) {
        const Instance instance = seed % 2 == 0 ? truth::random_case(seed, 14) : truth::random_edge_case(seed, 14);
        const Workbench bench(instance);
        const Proof proof = proof_by_block_pay(bench.master);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        for (const Column& column : pairings) ASSERT_GE(proof.prices.reduced_cost(column), -1e-9) << seed;
        EXPECT_LE(proof.bound, truth::lp_optimum(instance, pairings) + 1e-6) << seed;
        EXPECT_EQ(find_flaw(bench.context, proof), std::nullopt) << seed;
        useful += proof.bound > 0 ? 1 : 0;
    }
    EXPECT_GE(useful, 40);
}

class Tampering : public testing::Test {
protected:
    void SetUp() override {
        solve_auto(run.search, run.dispatcher, 1);
        proof = run.search.proof().value();
        ASSERT_EQ(flaw(), std::nullopt);
    }

    [[nodiscard]] std::optional<std::string> flaw() const { return find_flaw(run.search.context(), proof); }

    const Instance instance = triangle();
    CheckedRun run{instance};
    Proof proof;
};

TEST_F(Tampering, AHigherPriceShowsInPricing) {
    proof.prices.legs[1] += 0.01;
    EXPECT_THAT(flaw(), Optional(HasSubstr("below zero")));
}

TEST_F(Tampering, APriceThatSwampsTheOthersGainsNothingAndIsRefused) {
    const Cost without = priced_bound(instance, proof) - proof.prices.legs[0];
    proof.prices.legs[0] = proof.shortfalls[2] = 0x1p62;
    EXPECT_LE(priced_bound(instance, proof), without + instance.costs.uncovered - 0x1p62);
    EXPECT_THAT(flaw(), Optional(HasSubstr("could lose digits")));
}

TEST_F(Tampering, ANegativeShortfallIsRefused) {
    proof.shortfalls[0] = -1;
    EXPECT_THAT(flaw(), Optional(HasSubstr("negative")));
}

TEST_F(Tampering, ABaseWithoutALimitHasNoPrice) {
    proof.prices.bases[0] = 1;
    EXPECT_THAT(flaw(), Optional(HasSubstr("the price of the base HUB")));
}

TEST_F(Tampering, ACoverableLegIsFound) {
    proof.uncoverable = {1};
    EXPECT_THAT(flaw(), Optional(HasSubstr("a pairing operates B")));
}

TEST_F(Tampering, ACutMustBeValid) {
    proof.cuts.push_back({0, 0, 1});
    proof.prices.quotas.push_back(1);
    EXPECT_THAT(flaw(), Optional(HasSubstr("a leg twice")));
}

TEST_F(Tampering, AHigherBoundMeetsThePlanUnderIt) {
    proof.bound += 0.01;
    EXPECT_THAT(flaw(), Optional(HasSubstr("there is a plan that costs")));
}

}  // namespace
}  // namespace crewpair
