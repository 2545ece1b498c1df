#include "method_parts/subproblem.hpp"

#include <gmock/gmock.h>

#include "master/partition.hpp"
#include "master/proof.hpp"
#include "method_parts/annealing.hpp"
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
        problem.converge({.rounds = 6});
        close_uncoverable_legs(problem.generation);
        problem.converge({.level = generation.fine_level(), .rounds = 40});
    }

    Subproblem problem{generation};
};

/// Its LP is far from whole, as no two days are alike and a base is short of hours.
Instance ragged_week(std::uint64_t seed) {
    Instance instance = without_repetition(generate_instance({.legs = 800, .days = 7, .seed = seed}));
    instance.bases[0].credit_limit *= 0.8;
    return instance;
}

TEST(Subproblem, IsMadeWholeNearItsLpValueWithAndWithoutAnnealing) {
    double annealed_loss = 0;
    double plain_loss = 0;
    for (int seed = 1; seed <= 3; ++seed) {
        const Instance instance = ragged_week(seed);
        for (const bool anneals : {true, false}) {
            SolvedRoot root(instance, seed);
            const Cost lp = root.master.value;
            const Cost unavoidable = settled_cost(root.master);
            root.problem.make_whole({.rounds = anneals ? 100 : 0});
            const Solution& plan = root.problem.fixed;
            expect_legal(instance, plan);
            EXPECT_EQ(uncovered_penalty(instance, plan), unavoidable);
            EXPECT_TRUE(root.master.duals.attraction.empty());
            (anneals ? annealed_loss : plain_loss) += ((total_cost(instance, plan) - unavoidable) / lp - 1) / 3;
        }
    }
    // On so small a week, one needless deadhead is a quarter of a percent.
    EXPECT_LT(annealed_loss, 0.005);
    EXPECT_LT(plain_loss, 0.002);
}

TEST(Subproblem, TakesFewerStepsWhenItHasNoTimeAndSaysSo) {
    const Instance instance = ragged_week(1);
    const auto effort_within = [&](double seconds) {
        SolvedRoot root(instance);
        int steps = 0;
        const DiveEffort effort = root.problem.make_whole(
            {.rounds = 50, .seconds = seconds, .on_step = [&](double /*share_done*/) { ++steps; }});
        expect_legal(instance, root.problem.fixed);
        return DiveEffort{steps, effort.hurried};
    };
    const DiveEffort calm = effort_within(infinity);
    const DiveEffort hurried = effort_within(0);
    EXPECT_FALSE(calm.hurried);
    EXPECT_TRUE(hurried.hurried);
    EXPECT_LT(hurried.steps, calm.steps);
}

TEST(Subproblem, LeavesEachLimitTheRoomThatItsPairingsHaveLeft) {
    int priced_cases = 0;
    for (int seed = 0; seed < 6; ++seed) {
        const Instance instance = truth::random_long_case(seed, 260, {.daily_crews = true});
        SolvedRoot root(instance);
        priced_cases += std::ranges::max(root.master.duals.quotas) > 0 ? 1 : 0;
        root.problem.make_whole({.rounds = 20});
        expect_legal(instance, root.problem.fixed);
        const Load load = load_of(instance, root.problem.fixed);
        for (int quota = 0; quota < instance.quota_count(); ++quota)
            EXPECT_EQ(root.master.scope.quota_room[quota],
                      instance.quota_limit(quota) - load[instance.bases.size() + quota]);
    }
    EXPECT_GT(priced_cases, 0);
}

TEST(Annealing, DecidesTheArcsWithoutFixingAny) {
    const Instance instance = ragged_week(1);
    SolvedRoot root(instance);
    const int rows = root.master.row_count();
    Annealing annealing(root.master, {});
    constexpr int rounds = 60;
    const int at_first = annealing.reinforce(rounds);
    ASSERT_GT(at_first, rows / 5);
    for (int round = 0; round < rounds; ++round) {
        root.problem.converge({});
        annealing.reinforce(rounds);
    }
    EXPECT_LT(annealing.reinforce(rounds), at_first / 5);
    EXPECT_EQ(root.master.row_count(), rows);
}

TEST(Contraction, HasTheLpValueOfItsFixedArcsAndIsUndoneExactly) {
    for (int seed = 0; seed < 4; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_long_case(seed, 260, {});
        SolvedRoot root(instance);
        MasterProblem& master = root.master;
        const MasterProblem before = master;
        std::vector<LegId> kept = links_with_flow(master, 0.7);
        for (auto next = kept.begin(); next != kept.end(); ++next)
            *next = std::find(kept.begin(), next, *next) == next ? *next : no_leg;
        const auto arcs = std::ranges::count_if(kept, [](LegId next) { return next != no_leg; });
        ASSERT_GT(arcs, 10);

        master.contract(kept);
        EXPECT_EQ(master.row_count(), before.row_count() - arcs);
        MasterProblem undone = master;
        undone.expand();
        EXPECT_EQ(undone.rows(), before.rows());
        EXPECT_THAT(undone.duals.legs, testing::Pointwise(testing::DoubleNear(1e-6), before.duals.legs));

        root.problem.generation.simplex_rows = 0;
        root.problem.converge({.level = PricingLevel::exact, .rounds = 150});
        std::vector<Column> pairings = truth::all_pairings(instance);
        std::erase_if(pairings, [&](const Column& column) { return !master.admits(column.pairing.steps); });
        const Cost lp = truth::lp_optimum(instance, pairings);
        EXPECT_NEAR(master.value + settled_cost(before), lp, 2e-3 * lp);
    }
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
