#include "master/first_order.hpp"

#include <gtest/gtest.h>

#include "master/dual_repair.hpp"
#include "master/proof.hpp"
#include "model/generator.hpp"
#include "model/threads.hpp"
#include "support/fixtures.hpp"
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
            solve_first_order(bench.master, 100, bench.workforce, bench.never);
            bench.master.strides.adapt(0);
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

/// Keeps the last problem that it is given.
class Recorder final : public PdhgRunner {
public:
    PdhgSolution iterate(const PdhgProblem& given, const Deadline& /*deadline*/) override {
        problem = given;
        Deadline never;
        return run_pdhg(given, nullptr, never);
    }
    PdhgProblem problem;
};

PdhgProblem realistic_problem() {
    const Instance instance = generate_instance({.legs = 600, .days = 12});
    Workbench bench(instance);
    Recorder recorder;
    for (int round = 0; round < 5; ++round) {
        bench.generation.price(PricingLevel::quick);
        solve_first_order(bench.master, 130, recorder, bench.never);
    }
    return recorder.problem;
}

void expect_same_bits(const PdhgSolution& a, const PdhgSolution& b) {
    EXPECT_EQ(a.values, b.values);
    EXPECT_EQ(a.leg_moves, b.leg_moves);
    EXPECT_EQ(a.own_moves, b.own_moves);
    EXPECT_EQ(a.base_moves, b.base_moves);
}

TEST(Pdhg, GivesTheSameBitsWithEveryInstructionSet) {
    const PdhgProblem problem = realistic_problem();
    Deadline never;
    const PdhgSolution expected = run_pdhg(problem, nullptr, never, InstructionSet::portable);
    EXPECT_GT(*std::max_element(expected.values.begin(), expected.values.end()), 0.5);
    for (const InstructionSet set : available_instruction_sets())
        expect_same_bits(run_pdhg(problem, nullptr, never, set), expected);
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
    problem.window = {0, 1, 1};
    problem.iterations = problem.restart_period = 1;
    Deadline never;
    const PdhgSolution solution = run_pdhg(problem, nullptr, never);
    // The step follows the cover of the reflected point, which is twice the values.
    const double cover = 2.0 * count * solution.values.front();
    EXPECT_NEAR(solution.leg_moves.front(), 0.5 / count * (1 - cover), 1e-3);
}

TEST(Pdhg, GivesTheSameBitsInAnyNumberOfSlices) {
    const PdhgProblem problem = realistic_problem();
    Deadline never;
    const PdhgSolution expected = run_pdhg(problem, nullptr, never);
    for (const int count : {2, 3, 32}) {
        const ThreadPool pool(count);
        expect_same_bits(run_pdhg_on_threads(problem, nullptr, never, 1), expected);
    }
}

}  // namespace
}  // namespace crewpair
