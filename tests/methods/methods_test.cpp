#include <gmock/gmock.h>

#include "method_parts/merge.hpp"
#include "methods/auto/auto_method.hpp"
#include "methods/auto/month_relaxation.hpp"
#include "methods/rolling/horizon.hpp"
#include "methods/rolling/rolling_methods.hpp"
#include "methods/rolling/side_by_side.hpp"
#include "model/generator.hpp"
#include "platform/tuning.hpp"
#include "support/audit.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

TEST(AutoMethod, ProvesTheBruteForceOptimumUnderAllRules) {
    for (int seed = 0; seed < 300; ++seed) {
        std::string rules;
        const Audit result = audit(truth::random_case(seed, 5 + seed / 12 % 10, &rules), seed, Truth::optimum);
        EXPECT_THAT(result.faults, testing::IsEmpty()) << seed << rules;
        EXPECT_TRUE(result.is_proven_optimal) << seed << rules;
    }
}

TEST(AutoMethod, IsTrueAcrossChangesOfTheClocksWithoutDeadheadsAndAtAnyCosts) {
    for (int seed = 0; seed < 200; ++seed)
        EXPECT_THAT(audit(truth::random_edge_case(seed, 5 + seed % 10), seed, Truth::optimum).faults,
                    testing::IsEmpty())
            << seed;
}

Instance listable_weeks(int seed, int legs) {
    return truth::random_long_case(seed, legs, {.daily_crews = seed % 2 == 1, .base_minimums = seed / 2 % 2 == 1});
}

TEST(MonthRelaxation, ProvesTheLpValueOfASmallMasterByTheSimplexMethod) {
    for (int seed = 0; seed < 8; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = listable_weeks(seed, seed < 4 ? 90 : 180);
        CheckedRun run(instance);
        MonthRelaxation relaxation(run.search, seed);
        relaxation.start();
        relaxation.prove({1e-3});
        EXPECT_NEAR(run.search.progress().bound.value_or(0), truth::lp_optimum(instance, truth::all_pairings(instance)),
                    0.05);
    }
}

TEST(MonthRelaxation, ComesNearTheLpValueAndProvesItByFirstOrderIterationsAlone) {
    const TuningScope without_simplex(Tuning{{"RelaxationTuning.most_rows_proven_exactly", 1}});
    for (int seed = 0; seed < 8; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = listable_weeks(seed, 260);
        CheckedRun run(instance);
        MonthRelaxation relaxation(run.search, seed);
        relaxation.start();
        relaxation.converge(relaxation.fine_level(), 150, [] { return 1e-6; });
        relaxation.prove({1e-4});
        ASSERT_FALSE(relaxation.is_solved());
        ASSERT_GT(relaxation.master().row_count(), Workbench(instance).generation.simplex_rows);
        const Cost lp = truth::lp_optimum(instance, truth::all_pairings(instance));
        const Cost bound = run.search.progress().bound.value_or(0);
        // The prices of limits settle far more slowly than those of legs.
        const Cost tolerance = seed % 4 == 0 ? 1e-3 * relaxation.master().value : 2e-3 * lp;
        EXPECT_NEAR(relaxation.estimate(), lp, tolerance);
        EXPECT_LE(bound, lp + 1e-6);
        EXPECT_GE(bound, lp - 2e-3 * lp);
    }
}

TEST(AutoMethod, IsTrueUnderAnyTuning) {
    for (int seed = 0; seed < 40; ++seed) {
        Random random(seed);
        Tuning tuning;
        for (const TuningConstant& constant : tuning_constants()) {
            const double value = constant.usual * std::pow(4, 2 * random.unit() - 1);
            // A growth under one, or a decay above it, can keep a run from ending.
            if (!constant.is_whole && (value > 1) != (constant.usual > 1)) continue;
            tuning[constant.key()] = constant.is_whole ? std::ceil(value) : value;
        }
        // Every fourth case is one for the first-order method, and takes its proofs.
        const bool is_long = seed % 4 == 0;
        if (is_long) tuning["RelaxationTuning.most_rows_proven_exactly"] = 1;
        const TuningScope tuned(tuning);
        const Instance instance = is_long ? listable_weeks(seed / 4, 180) : truth::random_case(seed, 12);
        const std::vector<Column> pairings = truth::all_pairings(instance);
        CheckedRun run(instance, {.gap_percent = is_long ? 1e6 : 0});
        solve_auto(run.search, run.dispatcher, seed);
        const Cost most = is_long ? truth::lp_optimum(instance, pairings) : truth::integer_optimum(instance, pairings);
        EXPECT_LE(run.search.progress().bound.value_or(infinity), most + 1e-6) << seed;
    }
}

TEST(AutoMethod, ProvesASmallGapOnTheFirstOrderPathUnderOtherRules) {
    Instance instance = generate_instance({.legs = 500, .days = 8});
    instance.costs.aircraft_change = 50;
    instance.rules.max_duties = 3;
    instance.bases[0].credit_limit *= 0.7;
    CheckedRun run(instance, {.gap_percent = 1.5});
    solve_auto(run.search, run.dispatcher, 1);
    EXPECT_EQ(stop_reason(run.search.limits(), run.search.progress()), StopReason::gap);
    EXPECT_LE(run.search.progress().bound.value_or(infinity), run.search.progress().cost);
}

void solve_by(const std::string& method, CheckedRun& run, double window, double overlap) {
    RollingSettings settings = method == "rolling" ? RollingSettings::plain() : RollingSettings::dca();
    if (method == "baseline") settings = RollingSettings::baseline();
    settings.window_days = window;
    settings.overlap_days = overlap;
    RelaxationClusters relaxation;
    PlanClusters plan(to_plan(run.search.plan()), true);
    ClusterSource* clusters = method == "baseline" ? static_cast<ClusterSource*>(&plan) : &relaxation;
    solve_rolling(run.search, settings, method == "rolling" ? nullptr : clusters, 1);
}

TEST(RollingMethods, GiveLegalPlansAndNoBoundUnderRandomRules) {
    for (int seed = 0; seed < 180; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_case(seed, 30);
        CheckedRun rolling(instance);
        solve_by("rolling", rolling, 0.5, seed / 12 % 2 == 0 ? 0.25 : 0);
        solve_by("baseline", rolling, 1, 0.5);
        CheckedRun dca(instance);
        solve_by("dca", dca, 0.75, 0.25);
        for (CheckedRun* run : {&rolling, &dca}) {
            expect_legal(instance, run->search.plan());
            EXPECT_FALSE(run->search.progress().bound);
            EXPECT_FALSE(run->windows.empty());
        }
    }
}

TEST(SideBySide, GivesLegalPlansAndNoBoundUnderRandomRules) {
    for (int seed = 0; seed < 180; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_case(seed, 30);
        CheckedRun run(instance);
        RollingSettings settings = RollingSettings::dca();
        settings.window_days = 0.75;
        RelaxationClusters clusters;
        solve_side_by_side(run.search, run.dispatcher, settings, clusters, seed, usual_width);
        expect_legal(instance, run.search.plan());
        EXPECT_FALSE(run.search.progress().bound);
    }
}

TEST(RollingMethods, ComeCloseToTheProvenBound) {
    const Instance instance = generate_instance({.legs = 400, .days = 12});
    CheckedRun reference(instance, {.gap_percent = 5});
    solve_auto(reference.search, reference.dispatcher, 1);
    const Cost bound = reference.search.progress().bound.value_or(0);
    CheckedRun rolling(instance);
    solve_by("rolling", rolling, 2, 1);
    EXPECT_LT(rolling.search.progress().cost, 1.08 * bound);
    CheckedRun dca(instance);
    solve_by("dca", dca, 7, 2);
    EXPECT_LT(dca.search.progress().cost, 1.06 * bound);
    ASSERT_EQ(dca.windows.size(), 2);
    EXPECT_LT(dca.windows[0].aggregated_rows, dca.windows[0].rows);
}

TEST(Horizon, SharesBaseLimitsOutByBlockTime) {
    const Instance instance = generate_instance({.legs = 1400, .days = 14});
    const Appraiser appraiser(instance);
    const Scope first_week = Horizon(appraiser, 7 * minutes_per_day, 0).scope();
    EXPECT_NEAR(first_week.credit_room[0] / instance.bases[0].credit_limit, 0.5, 0.03);
    EXPECT_EQ(Horizon(appraiser, 14 * minutes_per_day, 0).scope().credit_room[0], instance.bases[0].credit_limit);
}

TEST(Merge, TakesTheGoodPartsOfTwoPlans) {
    int better_than_both = 0;
    for (int seed = 0; seed < 200; ++seed) {
        const Instance instance = truth::random_instance(seed, 16);
        std::vector<Column> pairings = truth::all_pairings(instance);
        Random random(seed);
        const auto random_plan = [&] {
            random.shuffle(pairings);
            Solution plan;
            for (const Column& column : pairings) {
                const std::vector<int> owner = operators(instance, plan);
                const auto& steps = column.pairing.steps;
                if (std::none_of(steps.begin(), steps.end(),
                                 [&](Step s) { return s.operated() && owner[s.leg()] >= 0; }))
                    plan.push_back(column);
            }
            return plan;
        };
        const Solution first = random_plan();
        const Solution second = random_plan();
        Solution merged = first;
        const Cost saved = merge_into(instance, merged, first, second);
        const Cost better = std::min(total_cost(instance, first), total_cost(instance, second));
        EXPECT_LE(total_cost(instance, merged), better + 1e-6);
        EXPECT_NEAR(total_cost(instance, first) - saved, total_cost(instance, merged), 1e-6);
        better_than_both += total_cost(instance, merged) < better - 1 ? 1 : 0;
        // An alternative that was made for the plan as it was before.
        merge_into(instance, merged, first, random_plan());
        expect_legal(instance, merged);
    }
    EXPECT_GT(better_than_both, 5);
}

TEST(StopReason, TheGapLeavesPenaltiesOut) {
    Progress progress{.seconds = 5, .phase = "", .cost = 21000, .uncovered_penalty = 20000, .bound = 20990};
    EXPECT_EQ(gap_percent(progress), 1.0);
    EXPECT_EQ(stop_reason({.gap_percent = 1}, progress), StopReason::gap);
    EXPECT_EQ(stop_reason({.gap_percent = 0.9}, progress), std::nullopt);
    EXPECT_EQ(stop_reason({.gap_percent = 0.9, .seconds = 5}, progress), StopReason::time_limit);
    progress.bound.reset();
    EXPECT_EQ(stop_reason({.gap_percent = 100}, progress), std::nullopt);
}

}  // namespace
}  // namespace crewpair
