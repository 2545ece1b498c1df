#include <gmock/gmock.h>

#include <numeric>

#include "master/proof.hpp"
#include "method_parts/coverage.hpp"
#include "method_parts/proof_duals.hpp"
#include "model/generator.hpp"
#include "support/fixtures.hpp"

// What only masters of a thousand rows or more do.
namespace crewpair {
namespace {

Instance large_instance() {
    return generate_instance({.legs = 1500, .days = 20});
}

void run_rounds(Workbench& bench, Sweep sweep, int rounds) {
    bench.generation.sweep = sweep;
    for (int round = 0; round < rounds; ++round) {
        bench.generation.price(round < rounds / 2 ? PricingLevel::quick : PricingLevel::careful);
        bench.generation.solve_and_smooth(100);
        if (round == 3) close_uncoverable_legs(bench.generation);
    }
}

TEST(SampledPricing, ReachesTheValueOfWholeSweepsWithOrWithoutTwins) {
    for (const Instance& instance : {large_instance(), without_repetition(large_instance())}) {
        Workbench whole(instance);
        Workbench sampled(instance);
        run_rounds(whole, Sweep::whole, 80);
        run_rounds(sampled, Sweep::sampled, 80);
        EXPECT_NEAR(sampled.master.value, whole.master.value, 3e-3 * whole.master.value);
    }
}

TEST(SampledPricing, GivesOnlyLegalColumnsAndTheSameValueUnderPart117) {
    Instance instance = without_repetition(large_instance());
    instance.longitudes.assign(instance.airport_names.size(), -80);
    // Only the law then limits a duty.
    instance.rules.max_duty_span = minutes_per_day;
    instance.rules.max_duty_credit = minutes_per_day;
    instance.rules.max_duty_legs = 8;
    instance.rules.briefing = 45;
    instance.costs.duty_rig = 0.5;
    Workbench lawless(instance);
    run_rounds(lawless, Sweep::sampled, 40);
    Instance lawful = instance;
    lawful.rules.regulation = Regulation::far117;
    lawful.rules.fdp_margin = 90;
    Workbench whole(lawful);
    Workbench sampled(lawful);
    // Both estimates still rise after 60 rounds.
    run_rounds(whole, Sweep::whole, 90);
    run_rounds(sampled, Sweep::sampled, 90);
    EXPECT_TRUE(sampled.generation.settings.sampling);
    EXPECT_NEAR(sampled.master.value, whole.master.value, 1e-3 * whole.master.value);
    EXPECT_GT(sampled.master.value, 1.01 * lawless.master.value);
    for (int column = 0; column < sampled.master.pool.size(); column += 5)
        expect_legal(lawful, {sampled.master.pool.column(column)});
}

TEST(Twins, GiveLegalCopiesUnderTheAllowance) {
    const Instance instance = large_instance();
    Workbench bench(instance);
    run_rounds(bench, Sweep::whole, 6);
    Twins twins(instance);
    EXPECT_GT(twins.share_of(bench.master), 0.9);
    constexpr Cost allowance = 20;
    const std::vector<Column> copies = twins.copy_columns(
        bench.context.appraiser(), bench.master, Twins::choose_originals(bench.master, 1, 3), allowance, bench.never);
    EXPECT_GT(copies.size(), 50);
    for (const Column& copy : copies) {
        EXPECT_THAT(Checker(instance).check(Plan{copy.pairing}).violations, testing::IsEmpty());
        EXPECT_LT(bench.master.reduced_cost(copy), allowance);
    }
}

TEST(DualReductions, ClaimNoLessShortfallThanPlainExactPricingThenFinds) {
    const Instance instance = generate_instance({.legs = 3000, .days = 10});
    Workbench bench(instance);
    for (Cost& dual : bench.master.duals.legs) dual *= 1.2;
    const Cost before = bench.master.dual_value();
    bench.generation.settings.dual_reduction_limit = infinity;
    const Round round = bench.generation.price(PricingLevel::exact);
    ASSERT_LT(bench.master.dual_value(), before);
    const Proof claimed = proof_at(bench.master, round.shortfalls.value());
    bench.generation.settings.dual_reduction_limit = 0;
    const Proof found = proof_at(bench.master, bench.generation.price(PricingLevel::exact).shortfalls.value());
    for (LegId leg = 0; leg < instance.leg_count(); ++leg)
        ASSERT_LE(found.shortfalls[leg], claimed.shortfalls[leg] + 1e-6);
}

TEST(ProofDuals, LoseLittleAndLeaveLittleToFind) {
    const Instance instance = large_instance();
    Workbench bench(instance);
    run_rounds(bench, Sweep::sampled, 60);
    const Cost value = bench.master.value;
    const Cost given_up = lower_duals_for_proof(bench.generation, 2e-3);
    const Proof proof = proof_at(bench.master, bench.generation.price(PricingLevel::exact).shortfalls.value());
    EXPECT_GT(proof.bound, value - 3 * given_up);
    EXPECT_LT(std::reduce(proof.shortfalls.begin(), proof.shortfalls.end()), given_up / 4);
}

}  // namespace
}  // namespace crewpair
