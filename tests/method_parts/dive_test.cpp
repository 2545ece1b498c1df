#include "method_parts/dive.hpp"

#include <gmock/gmock.h>

#include "master/proof.hpp"
#include "method_parts/column_fixing.hpp"
#include "method_parts/coverage.hpp"
#include "model/generator.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

/// A master near its LP value.
struct SolvedRoot : Workbench {
    explicit SolvedRoot(const Instance& instance, std::uint64_t seed = 1) : Workbench(instance, seed) {
        for (int round = 0; round < 60; ++round) {
            generation.price(round < 15 ? PricingLevel::quick : generation.fine_level());
            generation.solve(100);
            if (round == 5) close_uncoverable_legs(generation);
        }
        master.proximal_steps.set_least_step(diving_proximal_step());
    }
};

/// Its LP is far from whole, as no two days are alike and a base is short of hours.
Instance ragged_week(std::uint64_t seed) {
    Instance instance = without_repetition(generate_instance({.legs = 800, .days = 7, .seed = seed}));
    instance.bases[0].credit_limit *= 0.8;
    return instance;
}

TEST(Dive, CoversAllThatCanBeCoveredAndEndsNearTheLpValue) {
    double careful_loss = 0;
    double quick_loss = 0;
    for (int seed = 1; seed <= 3; ++seed) {
        const Instance instance = ragged_week(seed);
        for (const bool is_careful : {true, false}) {
            SolvedRoot root(instance, seed);
            const Cost lp = root.master.value;
            const Cost unavoidable = settled_cost(root.master);
            Solution plan;
            dive(root.generation, is_careful ? DiveSettings::careful() : DiveSettings::quick(), plan);
            expect_legal(instance, plan);
            EXPECT_EQ(uncovered_penalty(instance, plan), unavoidable);
            (is_careful ? careful_loss : quick_loss) += ((total_cost(instance, plan) - unavoidable) / lp - 1) / 3;
        }
    }
    EXPECT_LT(careful_loss, 0.002);
    EXPECT_LT(quick_loss, 0.008);
}

TEST(Dive, TakesFewerStepsWhenItHasNoTimeAndSaysSo) {
    const Instance instance = ragged_week(1);
    const auto effort_within = [&](double seconds) {
        SolvedRoot root(instance);
        DiveSettings settings = DiveSettings::careful();
        settings.seconds = seconds;
        int steps = 0;
        settings.on_step = [&] { ++steps; };
        Solution plan;
        const DiveEffort effort = dive(root.generation, settings, plan);
        expect_legal(instance, plan);
        return DiveEffort{steps, effort.hurried};
    };
    const DiveEffort calm = effort_within(infinity);
    const DiveEffort hurried = effort_within(0);
    EXPECT_FALSE(calm.hurried);
    EXPECT_TRUE(hurried.hurried);
    EXPECT_LT(hurried.steps, calm.steps);
}

TEST(Dive, LeavesEachLimitTheRoomThatItsPairingsHaveLeft) {
    int priced_cases = 0;
    for (int seed = 0; seed < 6; ++seed) {
        const Instance instance = truth::random_long_case(seed, 260, {.daily_crews = true});
        SolvedRoot root(instance);
        priced_cases += std::ranges::max(root.master.duals.quotas) > 0 ? 1 : 0;
        DiveSettings settings = DiveSettings::careful();
        settings.reserves_quotas = true;
        Solution plan;
        dive(root.generation, settings, plan);
        expect_legal(instance, plan);
        const Load load = load_of(instance, plan);
        for (int quota = 0; quota < instance.quota_count(); ++quota)
            EXPECT_EQ(root.master.scope.quota_room[quota],
                      instance.quota_limit(quota) - load[instance.bases.size() + quota]);
    }
    EXPECT_GT(priced_cases, 0);
}

TEST(ColumnFixing, TakesAboutItsShareOfTheRowsAndTheColumnsThatAreUsedMost) {
    const Instance instance = ragged_week(1);
    SolvedRoot root(instance);
    const MasterProblem before = root.master;
    Solution fixed;
    ASSERT_TRUE(fix_likeliest_columns(root.generation, 0.1, 0, fixed));
    const double share = 1 - 1.0 * root.master.row_count() / before.row_count();
    EXPECT_GE(share, 0.1);
    EXPECT_LT(share, 0.4);
    double least_fixed = infinity;
    double most_left = 0;
    for (int column = 0; column < before.pool.size(); ++column) {
        const Column known = before.pool.column(column);
        if (std::ranges::count(fixed, known.pairing, &Column::pairing) > 0) {
            least_fixed = std::min(least_fixed, before.pool.value(column));
        } else if (root.master.admits(known.pairing.steps) &&
                   std::ranges::all_of(known.pairing.steps, &Step::operated)) {
            most_left = std::max(most_left, before.pool.value(column));
        }
    }
    // Length and hard legs give a column a lead, but not one of a factor of two.
    EXPECT_GT(least_fixed, most_left / 2);
}

}  // namespace
}  // namespace crewpair
