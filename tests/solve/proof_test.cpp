#include <gmock/gmock.h>

#include <algorithm>

#include "methods/auto/auto_method.hpp"
#include "model/flight.hpp"
#include "solve/separation.hpp"
#include "solve/verification.hpp"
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

class Tampering : public testing::Test {
protected:
    void SetUp() override {
        solve_auto(run.search, 1);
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
