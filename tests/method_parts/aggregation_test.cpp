#include "method_parts/aggregation.hpp"

#include <gtest/gtest.h>

#include "master/complementary_problem.hpp"
#include "method_parts/branching.hpp"
#include "model/generator.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

/// Clusters along random pairings, which need not be good ones.
std::vector<LegId> random_links(const Instance& instance, const std::vector<Column>& pairings, Random& random) {
    std::vector<LegId> links(instance.legs.size(), no_leg);
    for (int i = 0; i < 10 && !pairings.empty(); ++i) {
        link_along(pairings[random.between(0, static_cast<int>(pairings.size()) - 1)].pairing, links);
    }
    return links;
}

const AggregationSettings unbounded_k{.phases = PhaseRule::none, .tolerance = 0, .level = PricingLevel::exact};

TEST(Aggregation, WithKUnboundedEndsAtTheUnaggregatedLpValue) {
    AggregationStatistics total;
    for (int seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_instance(seed, 18);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        Random random(seed);
        Workbench bench(instance);
        AggregationSettings settings = unbounded_k;
        settings.surrogates = seed % 2 == 0;
        Aggregation aggregation(bench.generation, settings, random_links(instance, pairings, random));
        EXPECT_EQ(aggregation.optimise(1000), Phases::Advice::finished);
        EXPECT_NEAR(bench.master.value, truth::lp_optimum(instance, pairings), 1e-3);
        EXPECT_TRUE(aggregation.aggregated().surrogates.empty());
        total.surrogates += aggregation.statistics().surrogates;
        total.splits += aggregation.statistics().splits;
        total.reaggregations += aggregation.statistics().reaggregations;
        total.rounds_with_priority += aggregation.statistics().rounds_with_priority;
    }
    EXPECT_GT(total.surrogates, 0);
    EXPECT_GT(total.splits, 0);
    EXPECT_GT(total.reaggregations, 0);
    EXPECT_GT(total.rounds_with_priority, 0);
}

TEST(ComplementaryProblem, CombinedDualsPriceNoPoolColumnBelowZero) {
    int still_aggregated = 0;
    for (int seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_instance(seed, 18);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        Random random(seed);
        Workbench bench(instance);
        MasterProblem& master = bench.master;
        master.add(pairings);
        AggregatedMaster aggregated(master, Partition(master.scope, random_links(instance, pairings, random)));
        for (bool optimal = false; !optimal;) {
            ASSERT_TRUE(aggregated.solve(LinearProgram::Method::primal, bench.never));
            const ComplementaryResult found = solve_complementary(aggregated, -1e-6, 1, bench.never);
            ASSERT_TRUE(found.solved);
            for (int column = 0; column < master.pool.size(); ++column) {
                ASSERT_GE(master.reduced_cost(column), std::min(0.0, found.least_reduced_cost) - 1e-5);
            }
            // Sharing a cluster's dual out among its legs leaves the dual objective as it is.
            EXPECT_NEAR(master.dual_value(), master.value, 1e-3);
            for (const Combination& combination : found.improving) aggregated.split_for(combination);
            optimal = found.improving.empty();
        }
        still_aggregated += aggregated.partition.cluster_count(master) < master.row_count() ? 1 : 0;
    }
    EXPECT_GT(still_aggregated, 30);
}

TEST(ComplementaryProblem, PartialOnesFindOnlyCompatibleCombinationsThatPriceBelowZero) {
    int found = 0;
    for (int seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_instance(seed, 18);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        Random random(seed);
        Workbench bench(instance);
        bench.master.add(pairings);
        const Partition partition(bench.master.scope, random_links(instance, pairings, random));
        AggregatedMaster aggregated(bench.master, partition);
        ASSERT_TRUE(aggregated.solve(LinearProgram::Method::primal, bench.never));
        for (const Combination& combination :
             solve_partial_problems(aggregated, 2, -1e-6, 4, bench.generation.context.workforce, bench.never)) {
            std::vector<double> cover(instance.legs.size());
            Cost reduced_cost = 0;
            for (const auto& [variable, weight] : combination.parts) {
                reduced_cost += weight * aggregated.reduced_cost(variable);
                if (variable.kind != Variable::Kind::column) {
                    cover[variable.index] += variable.kind == Variable::Kind::shortage ? weight : -weight;
                    continue;
                }
                for (const Step step : bench.master.pool.steps(variable.index))
                    cover[step.leg()] += step.operated() ? weight : 0;
            }
            EXPECT_LT(reduced_cost, 0);
            for (const LegId leg : bench.master.rows())
                EXPECT_NEAR(cover[leg], cover[partition.next(leg) == no_leg ? leg : partition.next(leg)], 1e-6);
            ++found;
        }
    }
    EXPECT_GT(found, 20);
}

TEST(Phases, FollowThePapersThreeRules) {
    using Advice = Phases::Advice;
    Phases phases(PhaseRule::dynamic, -8, 0.3);
    const auto observe = [&](Cost least, int fractional) { return phases.observe({least, fractional, 100, false}); };
    EXPECT_EQ(observe(-9, 10), Advice::go_on);
    EXPECT_EQ(phases.k(), 0);
    EXPECT_EQ(observe(-7, 31), Advice::go_on);
    EXPECT_EQ(phases.k(), 0);
    EXPECT_EQ(phases.threshold(), -4);
    for (const int k : {1, 2, 3}) {
        EXPECT_EQ(observe(-3, 29), Advice::go_on);
        EXPECT_EQ(phases.k(), k);
    }
    EXPECT_EQ(observe(-3, 29), Advice::finished);
    EXPECT_EQ(observe(-3, 31), Advice::fix_some);
    EXPECT_EQ(phases.k(), 1);
}

TEST(Phases, FixedOnesEndAfterTwo) {
    Phases phases(PhaseRule::fixed, -8, 0.3);
    for (const int k : {0, 1, 2}) {
        EXPECT_EQ(phases.observe({0, 0, 100, false}), Phases::Advice::go_on);
        EXPECT_EQ(phases.k(), k);
        EXPECT_EQ(phases.observe({0, 0, 100, true}), k == 2 ? Phases::Advice::finished : Phases::Advice::go_on);
    }
}

TEST(Branching, RetrospectiveBranchingUndoesABadFixingAndBeatsPlainDiving) {
    int rescued = 0;
    for (int seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_instance(seed, 50);
        const auto solve = [&](bool retrospective) {
            Workbench bench(instance);
            return branch_and_price(bench.generation, {}, unbounded_k,
                                    {.retrospective = retrospective, .expected_gap = 1e-4, .node_rounds = 20});
        };
        const BranchingResult plain = solve(false);
        const BranchingResult revised = solve(true);
        expect_legal(instance, plain.solution);
        expect_legal(instance, revised.solution);
        EXPECT_EQ(plain.decisions_ejected, 0);
        EXPECT_GE(total_cost(instance, revised.solution), revised.root_lp - 1e-3);
        const bool cheaper = total_cost(instance, revised.solution) < total_cost(instance, plain.solution) - 1;
        rescued += cheaper && revised.decisions_ejected > 0 ? 1 : 0;
    }
    EXPECT_GT(rescued, 0);
}

TEST(Branching, FixesArcsWhenNoColumnIsLargeEnough) {
    int arcs_fixed = 0;
    for (const std::uint64_t seed : {1, 2, 3}) {
        const Instance instance = generate_instance({.legs = 200, .days = 5, .seed = seed});
        Workbench bench(instance);
        const BranchingResult result = branch_and_price(bench.generation, {}, {}, {});
        expect_legal(instance, result.solution);
        EXPECT_EQ(uncovered_penalty(instance, result.solution), 0);
        arcs_fixed += result.arcs_fixed;
    }
    EXPECT_GT(arcs_fixed, 0);
}

}  // namespace
}  // namespace crewpair
