#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <numeric>

#include "checker/checker.hpp"
#include "master/column_pool.hpp"
#include "method_parts/workforce.hpp"
#include "platform/tuning.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

constexpr double tolerance = 1e-5;

/// One random instance with random duals, and all its pairings.
struct Case {
    explicit Case(int seed)
        : random(seed),
          instance(truth::random_case(seed, 9 + seed % 10, &house_rules)),
          pairings(truth::all_pairings(instance)),
          duals(truth::random_duals(instance, random)),
          scope(Scope::whole(instance)) {
        settings.level = PricingLevel::exact;
        settings.days_per_task = random.chance(0.5) ? 1 : 8;
        settings.columns_per_row = 10;
        settings.seed = seed;
    }

    [[nodiscard]] PricingResult price() const {
        Deadline never;
        return Workforce(instance).price({scope, duals, settings}, never);
    }

    void keep_only(const std::function<bool(const std::vector<Step>&)>& allowed) {
        std::erase_if(pairings, [&](const Column& column) { return !allowed(column.pairing.steps); });
    }

    [[nodiscard]] Cost least(const std::vector<Column>& columns) const {
        Cost best = 0;
        for (const Column& column : columns) best = std::min(best, duals.reduced_cost(column));
        return best;
    }

    [[nodiscard]] std::string faults_of(const Pairing& pairing) const {
        std::string faults;
        for (const Violation& fault : Checker(instance).check(Plan{pairing}).violations)
            faults += fault.rule + ": limit " + fault.limit + ", actual " + fault.actual + "\n";
        return faults;
    }

    /// Each column is one of the pairings, at the checker's cost, and prices below zero.
    void expect_sound(const PricingResult& result) const {
        for (const Column& column : result.columns) {
            const auto listed = std::find_if(pairings.begin(), pairings.end(),
                                             [&](const Column& c) { return c.pairing == column.pairing; });
            ASSERT_NE(listed, pairings.end()) << faults_of(column.pairing);
            EXPECT_NEAR(column.cost, listed->cost, 1e-7);
            EXPECT_NEAR(duals.quota_fees(column.quotas), duals.quota_fees(listed->quotas), 1e-7);
            EXPECT_NEAR(column.credit, listed->credit, 1e-9);
            EXPECT_LT(duals.reduced_cost(column), 0);
        }
    }

    /// Returns whether there was anything to find.
    [[nodiscard]] bool expect_exact() const {
        const PricingResult result = price();
        expect_sound(result);
        EXPECT_NEAR(least(result.columns), least(pairings), tolerance);
        return !result.columns.empty();
    }

    void add_random_cuts() {
        for (int count = random.between(1, 6); count > 0; --count) {
            Cut legs(instance.legs.size());
            std::iota(legs.begin(), legs.end(), 0);
            random.shuffle(legs);
            legs.resize(1 + 2 * random.between(1, 3));
            std::sort(legs.begin(), legs.end());
            scope.cuts.push_back(legs);
            duals.quotas.push_back(random.between(0, 500));
        }
    }

    [[nodiscard]] Cost reduced_cost_with_cuts(const Column& column) const {
        Cost cost = duals.reduced_cost(column);
        for (std::size_t cut = 0; cut < scope.cuts.size(); ++cut) {
            const auto is_in_cut = [&](Step s) {
                return s.operated() && std::ranges::binary_search(scope.cuts[cut], s.leg());
            };
            const auto pairs = std::ranges::count_if(column.pairing.steps, is_in_cut) / 2;
            cost += duals.quotas[instance.quota_count() + cut] * static_cast<double>(pairs);
        }
        return cost;
    }

    /// Random links between open legs that can follow one another.
    [[nodiscard]] std::vector<LegId> random_links(double share) {
        std::vector<LegId> links(instance.legs.size(), no_leg);
        std::vector<bool> reached(links.size());
        for (LegId from = 0; from < instance.leg_count(); ++from) {
            for (LegId to = from + 1; to < instance.leg_count() && links[from] == no_leg; ++to) {
                if (reached[to] || instance.legs[to].origin != instance.legs[from].destination || !random.chance(share))
                    continue;
                if (scope.legs[from] != LegState::open || scope.legs[to] != LegState::open) continue;
                links[from] = to;
                reached[to] = true;
            }
        }
        return links;
    }

    Random random;
    std::string house_rules;
    Instance instance;
    std::vector<Column> pairings;
    Duals duals;
    Scope scope;
    PricingSettings settings;
};

/// How many ends of links the steps have without the other end beside it.
int broken_links(const std::vector<Step>& steps, const std::vector<LegId>& links) {
    int broken = 0;
    for (LegId from = 0; from < static_cast<LegId>(links.size()); ++from) {
        if (links[from] == no_leg) continue;
        const auto first = std::find(steps.begin(), steps.end(), Step::operate(from));
        const auto second = std::find(steps.begin(), steps.end(), Step::operate(links[from]));
        if (first != steps.end() && second != steps.end() && second == first + 1) continue;
        broken += (first != steps.end() ? 1 : 0) + (second != steps.end() ? 1 : 0);
    }
    return broken;
}

/// Runs `check` on many cases, and insists that most of them had something to find.
void for_many_cases(int count, const std::function<bool(Case&)>& check) {
    int telling = 0;
    // CREWPAIR_CASES_FACTOR lengthens the test outside CI.
    const char* factor = std::getenv("CREWPAIR_CASES_FACTOR");
    count *= factor == nullptr ? 1 : std::stoi(factor);
    for (int seed = 0; seed < count; ++seed) {
        SCOPED_TRACE(seed);
        Case test(seed);
        SCOPED_TRACE(test.house_rules);
        telling += check(test) ? 1 : 0;
    }
    EXPECT_GT(telling, count / 4);
}

TEST(RandomCases, MeetEveryRule) {
    std::set<std::string> barring;
    for (int seed = 0; seed < 600; ++seed)
        (void)truth::all_pairings(truth::random_instance_of_any_kind(seed, 12), &barring);
    EXPECT_THAT(barring,
                testing::IsSupersetOf(
                    {"far117_flight_duty_period", "far117_flight_time", "far117_rest", "far117_deadhead_rest",
                     "far117_weekly_rest", "far117_weekly_duty", "far117_consecutive_nights", "base_fleet",
                     "max_calendar_days", "max_connection", "min_change_connection", "max_duty_by_report",
                     "max_landings", "max_pairing_landings", "max_rest", "no_layovers", "one_fleet", "rest_per_duty"}));
}

TEST(ExactPricing, FindsTheLeastReducedCostOfBruteForce) {
    for_many_cases(1800, [](Case& test) { return test.expect_exact(); });
}

bool expect_least_shortfalls(const Case& test) {
    const PricingResult result = test.price();
    EXPECT_TRUE(result.shortfalls);
    std::vector<Cost> largest(test.instance.legs.size());
    for (const auto& [leg, amount] : result.shortfalls.value_or(std::vector<Shortfall>())) {
        largest[leg] = std::max(largest[leg], amount);
    }
    std::vector<Cost> needed(largest.size());
    for (const Column& column : test.pairings) {
        const auto& steps = column.pairing.steps;
        const LegId last = std::find_if(steps.rbegin(), steps.rend(), [](Step step) { return step.operated(); })->leg();
        needed[last] = std::max(needed[last], -test.reduced_cost_with_cuts(column));
    }
    for (std::size_t leg = 0; leg < needed.size(); ++leg) EXPECT_NEAR(largest[leg], needed[leg], tolerance) << leg;
    return !result.columns.empty();
}

TEST(ExactPricing, ShortfallsLiftEveryPairingToZero) {
    for_many_cases(1800, expect_least_shortfalls);
}

TEST(ExactPricing, ShortfallsAllowForThePricesOfCuts) {
    for_many_cases(600, [](Case& test) {
        test.add_random_cuts();
        return expect_least_shortfalls(test);
    });
}

TEST(ExactPricing, ListsEveryPairingUnderALimit) {
    for_many_cases(600, [](Case& test) {
        if (test.random.chance(0.5)) test.add_random_cuts();
        const Cost limit = test.random.between(0, 1500);
        test.settings.listing_limit = limit;
        const auto fingerprints = [](const std::vector<Column>& columns) {
            std::multiset<std::uint64_t> all;
            for (const Column& column : columns) all.insert(fingerprint_of(column.pairing));
            return all;
        };
        std::erase_if(test.pairings,
                      [&](const Column& column) { return test.reduced_cost_with_cuts(column) >= limit; });
        const PricingResult result = test.price();
        EXPECT_TRUE(result.shortfalls);
        EXPECT_EQ(fingerprints(result.columns), fingerprints(test.pairings));
        return !result.columns.empty();
    });
}

TEST(ExactPricing, DeadheadsOnClosedLegsButNeverOperatesThem) {
    for_many_cases(600, [](Case& test) {
        for (LegState& state : test.scope.legs) state = test.random.chance(0.4) ? LegState::closed : state;
        test.keep_only([&](const std::vector<Step>& steps) {
            return std::none_of(steps.begin(), steps.end(),
                                [&](Step s) { return s.operated() && test.scope.legs[s.leg()] == LegState::closed; });
        });
        return test.expect_exact();
    });
}

TEST(ExactPricing, KeepsFixedArcs) {
    for_many_cases(600, [](Case& test) {
        test.scope.forced_next = test.random_links(0.1);
        test.keep_only(
            [&](const std::vector<Step>& steps) { return broken_links(steps, test.scope.forced_next) == 0; });
        return test.expect_exact();
    });
}

TEST(ExactPricing, LowersTheDualsOfAFloodedSearchAndStillProvesThemFeasible) {
    const TuningScope any_task(Tuning{{"ReliefTuning.fewest_legs_counted", 1}});
    int relieved = 0;
    for (int seed = 0; seed < 6; ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = truth::random_long_case(seed, 260, {});
        Duals duals = starting_duals(instance);
        for (Cost& dual : duals.legs) dual *= 2;
        PricingSettings settings;
        settings.level = PricingLevel::exact;
        settings.labels_per_leg = 1;
        settings.relief = 20;
        const PricingResult result = Workforce(instance).price({Scope::whole(instance), duals, settings}, Deadline());
        ASSERT_TRUE(result.shortfalls);
        relieved += result.dual_reductions.empty() ? 0 : 1;
        for (const std::vector<Shortfall>& amounts :
             {result.dual_reductions, result.shortfalls.value_or(std::vector<Shortfall>())}) {
            const std::vector<Cost> before = duals.legs;
            for (const auto [leg, amount] : amounts) duals.legs[leg] = std::min(duals.legs[leg], before[leg] - amount);
        }
        for (const Column& column : truth::all_pairings(instance)) ASSERT_GE(duals.reduced_cost(column), -tolerance);
    }
    EXPECT_GT(relieved, 0);
}

TEST(ExactPricing, SeesTheAttractionAndThenProvesNothing) {
    for_many_cases(600, [](Case& test) {
        std::vector<Arc> rewards;
        for (const Column& column : test.pairings) {
            const auto& steps = column.pairing.steps;
            const double odds = 4.0 / static_cast<double>(test.pairings.size());
            for (std::size_t i = 1; i < steps.size(); ++i) {
                if (test.random.chance(odds))
                    rewards.push_back({steps[i - 1], steps[i], static_cast<float>(test.random.between(1, 900))});
            }
        }
        test.duals.attraction = {test.instance.leg_count(), rewards};
        EXPECT_EQ(test.price().shortfalls.has_value(), rewards.empty());
        return test.expect_exact() && !rewards.empty();
    });
}

TEST(ExactPricing, KeepsToTheDegreeOfIncompatibilityAndThenProvesNothing) {
    for_many_cases(600, [](Case& test) {
        test.settings.cluster_next = test.random_links(0.5);
        test.settings.max_incompatibility = test.random.between(0, 3);
        test.keep_only([&](const std::vector<Step>& steps) {
            return broken_links(steps, test.settings.cluster_next) <= test.settings.max_incompatibility;
        });
        EXPECT_FALSE(test.price().shortfalls);
        return test.expect_exact();
    });
}

TEST(ExactPricing, ContinuesAPairingUnderWay) {
    for_many_cases(600, [](Case& test) {
        if (test.pairings.empty()) return false;
        Pairing begun = test.pairings[test.random.between(0, static_cast<int>(test.pairings.size()) - 1)].pairing;
        const auto operates = [](Step step) { return step.operated(); };
        while (!begun.steps.back().operated() ||
               (std::count_if(begun.steps.begin(), begun.steps.end(), operates) > 1 && test.random.chance(0.5))) {
            begun.steps.pop_back();
        }
        for (const Step step : begun.steps) {
            if (step.operated())
                test.scope.legs[step.leg()] = step == begun.steps.back() ? LegState::handover : LegState::flown;
        }
        test.scope.under_way = {begun};
        test.duals.legs[begun.steps.back().leg()] += 2000;
        std::erase_if(test.pairings, [&](const Column& column) {
            const auto& [base, steps] = column.pairing;
            const auto is_taken = [&](Step s) { return s.operated() && test.scope.legs[s.leg()] != LegState::open; };
            const bool continues =
                base == begun.base && std::ranges::mismatch(begun.steps, steps).in1 == begun.steps.end();
            return !continues && std::ranges::any_of(steps, is_taken);
        });
        return test.expect_exact();
    });
}

TEST(HeuristicPricing, ReturnsLegalColumnsAndNoBound) {
    for (const PricingLevel level : {PricingLevel::quick, PricingLevel::careful, PricingLevel::thorough}) {
        for_many_cases(600, [level](Case& test) {
            test.settings.level = level;
            const PricingResult result = test.price();
            test.expect_sound(result);
            EXPECT_FALSE(result.shortfalls);
            return !result.columns.empty();
        });
    }
}

TEST(ExactPricing, ProvesNothingWhenInterrupted) {
    const Case test(1);
    Deadline passed(0);
    EXPECT_FALSE(Workforce(test.instance).price({test.scope, test.duals, test.settings}, passed).shortfalls);
}

}  // namespace
}  // namespace crewpair
