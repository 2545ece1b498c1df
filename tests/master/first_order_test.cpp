#include "master/first_order.hpp"

#include <gtest/gtest.h>

#include "master/dual_repair.hpp"
#include "master/posing.hpp"
#include "master/proof.hpp"
#include "model/generator.hpp"
#include "platform/tuning.hpp"
#include "support/fixtures.hpp"
#include "support/on_team.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

TEST(FirstOrder, ReachesTheSimplexValue) {
    for (int seed = 0; seed < 40; ++seed) {
        const Instance instance = truth::random_instance(seed, 14);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        Workbench bench(instance);
        bench.master.add(pairings);
        for (int round = 0; round < 400; ++round) {
            solve_first_order(bench.master, 100, bench.never);
            bench.master.proximal_steps.adapt(0);
        }
        const Cost expected = truth::lp_optimum(instance, pairings);
        EXPECT_NEAR(bench.master.value, expected, 1e-3 * expected + 0.01) << seed;
    }
}

TEST(Bound, NeverExceedsTheLpValueWhateverTheDuals) {
    for (int seed = 0; seed < 200; ++seed) {
        const Instance instance = truth::random_case(seed, 12);
        Workbench bench(instance);
        Random random(seed);
        // Duals near the optimum make the bound tight enough to catch an error.
        for (int round = random.between(0, 25); round > 0; --round) {
            bench.generation.price(PricingLevel::exact);
            bench.generation.solve(100);
        }
        for (Cost& dual : bench.master.duals.legs) dual += random.chance(0.2) ? random.between(-30, 30) : 0;
        if (random.chance(0.5)) repair_duals(bench.master);
        const Round round = bench.generation.price(PricingLevel::exact);
        EXPECT_LE(proof_at(bench.master, round.shortfalls.value()).bound,
                  truth::lp_optimum(instance, truth::all_pairings(instance)) + 1e-6)
            << seed;
    }
}

/// A master after some rounds.
struct Realistic {
    Realistic() {
        for (int round = 0; round < 8; ++round) advance();
    }
    void advance() {
        bench.generation.price(PricingLevel::quick);
        solve_first_order(bench.master, 130, bench.never);
    }

    Instance instance = generate_instance({.legs = 600, .days = 12});
    Workbench bench{instance};
    StretchTeam alone{{}, std::array{RowWindow{0, bench.master.row_count(), bench.master.row_count()}}};
};

void expect_same_bits(const PdhgSolution& a, const PdhgSolution& b) {
    EXPECT_EQ(a.values, b.values);
    EXPECT_EQ(a.leg_moves, b.leg_moves);
    EXPECT_EQ(a.own_moves, b.own_moves);
    EXPECT_EQ(a.base_moves, b.base_moves);
}

TEST(Pdhg, GivesTheSameBitsWithEveryInstructionSet) {
    Realistic test;
    const PdhgProblem problem = pose({test.bench.master, test.alone}, 130).problem;
    Deadline never;
    const PdhgSolution expected = run_pdhg(problem, test.alone, never, InstructionSet::portable);
    EXPECT_GT(*std::max_element(expected.values.begin(), expected.values.end()), 0.5);
    for (const InstructionSet set : available_instruction_sets())
        expect_same_bits(run_pdhg(problem, test.alone, never, set), expected);
}

TEST(Pdhg, LowersTheDualOfARowThatThousandsOfColumnsRushTo) {
    constexpr int count = 3000;
    PdhgProblem problem;
    for (int column = 0; column < count; ++column) {
        problem.columns.push_back(
            {.reduced_cost = -1000, .value = 0, .step = 1, .credit = 0, .base = 0, .first_entry = column, .length = 1});
    }
    problem.entries.assign(count, 0);
    problem.legs = {{-1e6}, {1e6}, {0.5 / count}, {1}};
    problem.bases = {{0}, {0}, {1}, {1}};
    problem.credit_room = {0};
    problem.flows = {{0}, {0}, 1, {0}, {0}, {0}, {1}};
    problem.iterations = problem.restart_period = 1;
    Deadline never;
    const StretchTeam alone({}, std::array{RowWindow{0, 1, 1}});
    const PdhgSolution solution = run_pdhg(problem, alone, never);
    // The step follows the cover of the reflected point, which is twice the values.
    const double cover = 2.0 * count * solution.values.front();
    EXPECT_NEAR(solution.leg_moves.front(), 0.5 / count * (1 - cover), 1e-3);
}

TEST(FirstOrder, GivesTheSameBitsOnAnyTeamWhoseMembersHoldEachColumnOnce) {
    Realistic test;
    ASSERT_TRUE(test.bench.master.proximal_steps.settled());
    const TuningScope short_stretches(Tuning{{"StretchTuning.least_steps", 100}, {"StretchTuning.least_length", 0.01}});
    const auto equipment = std::make_shared<Equipment>(test.instance);
    const auto solve = [&](int members) {
        std::vector<std::pair<std::uint64_t, double>> columns;
        std::vector<Duals> duals(members);
        on_team(members, [&](const Team& team) {
            Workforce workforce(equipment, team);
            const Context context{test.instance, workforce, test.bench.never};
            MasterProblem master = test.bench.master;
            master.spread_over(team);
            ColumnGeneration generation(context, master, 1);
            generation.pool_columns_per_row = 2;
            for (int round = 0; round < 3; ++round) {
                generation.price(PricingLevel::quick);
                generation.solve(60);
                repair_duals(master);
            }
            EXPECT_EQ(master.stretches.holders(), members);
            for (const LegId first : master.pool.first_legs()) EXPECT_TRUE(master.stretches.holds(first));
            duals[team.member()] = master.duals;
            master.collect();
            for (int column = 0; column < master.pool.size(); ++column)
                columns.emplace_back(master.pool[column].fingerprint, master.pool.value(column));
        });
        for (const Duals& own : duals) EXPECT_EQ(own.legs, duals.front().legs);
        return std::tuple(columns, duals.front().legs, duals.front().bases);
    };
    for (const int members : {2, 3, 13}) EXPECT_EQ(solve(members), solve(1)) << members;
}

}  // namespace
}  // namespace crewpair
