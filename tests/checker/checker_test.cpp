#include "checker/checker.hpp"

#include <gmock/gmock.h>

#include "model/flight.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Two duties around a layover at C, and a late way back to the base A.
Instance two_days() {
    Instance instance = index_flights({{"ab", "A", "B", 0, 120, "T1"},
                                       {"bc", "B", "C", 150, 330, "T2"},
                                       {"ca", "C", "A", 900, 1000, "T2"},
                                       {"ab2", "A", "B", 1570, 1630, ""},
                                       {"ba", "B", "A", 1660, 1720, "T1"}});
    instance.bases = {{0, infinity}};
    return instance;
}

const WrittenPairing trip{"p", "A", {{"ab", true}, {"bc", true}, {"ca", false}}};

std::vector<std::string> faults(const Instance& instance, const WrittenPlan& plan) {
    std::vector<std::string> found;
    for (const Violation& v : Checker(instance).check(plan).violations) {
        found.push_back(v.pairing + " " + v.rule + " " + v.limit + " " + v.actual);
    }
    return found;
}

TEST(Checker, CostsEachItemAsWorkedByHand) {
    Instance instance = two_days();
    instance.costs.aircraft_change = 50;
    instance.bases[0].credit_limit = 320;
    const CostBreakdown cost = Checker(instance).check(WrittenPlan{trip}).cost;
    EXPECT_DOUBLE_EQ(cost.pay, 3 * (300 + 240));
    EXPECT_DOUBLE_EQ(cost.per_diem, 50);
    EXPECT_DOUBLE_EQ(cost.hotels, 150);
    EXPECT_DOUBLE_EQ(cost.deadheads, 200);
    EXPECT_DOUBLE_EQ(cost.aircraft_changes, 50);
    EXPECT_DOUBLE_EQ(cost.base_excess, 3 * (350 - 320));
    EXPECT_DOUBLE_EQ(cost.uncovered, 3 * 20000);
}

TEST(Checker, PaysTheTripRigWhenItIsMore) {
    Instance instance = two_days();
    instance.costs.trip_rig = 0.6;
    EXPECT_DOUBLE_EQ(Checker(instance).check(WrittenPlan{trip}).cost.pay, 3 * 600);
}

TEST(Checker, EachExtraLimitHoldsAtItsValueAndBreaksPastIt) {
    // With 45 minutes of briefings the duties last 375 and 145 minutes, and the rest between them 525.
    const std::vector<std::tuple<std::string, double, double, std::string>> cases{
        {"max_rest", 525, 524, "p max_rest 524 525"},
        {"rest_per_duty", 1.4, 1.6, "p rest_per_duty 600 525"},
        {"max_landings", 2, 1, "p max_landings 1 2"},
        {"max_pairing_landings", 2, 1, "p max_pairing_landings 1 2"},
        {"max_calendar_days", 2, 1, "p max_calendar_days 1 2"}};
    for (const auto& [key, enough, too_tight, fault] : cases) {
        Instance instance = two_days();
        instance.rules = {.min_rest = 500, .briefing = 30, .debriefing = 15};
        const auto set = [&, name = key](double value) {
            for (const Parameter& parameter : parameters()) {
                if (parameter.key == name) return parameter.set(instance.rules, instance.costs, value);
            }
            instance.rules.extra.numbers[name] = value;
        };
        set(enough);
        EXPECT_THAT(faults(instance, {trip}), IsEmpty()) << key;
        set(too_tight);
        EXPECT_THAT(faults(instance, {trip}), ElementsAre(fault));
    }
}

TEST(Checker, TheDutyTableGoesByLocalReportTimeAndLegs) {
    Instance instance = two_days();
    instance.rules.extra.tables["max_duty_by_report"] = {{300, {400, 330}}, {1200, {400, 329}}};
    EXPECT_THAT(faults(instance, {trip}), ElementsAre("p max_duty_by_report 329 330"));
    instance.clocks[0] = {300};
    EXPECT_THAT(faults(instance, {trip}), IsEmpty());
}

TEST(Checker, KeepsToTheTermsOfAirportsAndFleets) {
    Instance instance = two_days();
    instance.rules.extra.airports = {{30, 0}, {31, 0}, {30, infinity}};
    instance.fleet_names = {"narrow", "wide"};
    instance.legs[2].fleet = 1;
    instance.legs[2].cover = Cover::deadhead_only;
    EXPECT_THAT(faults(instance, {trip}), ElementsAre("p min_connection 31 30", "p no_layovers 569 570"));
    instance.rules.extra.airports.clear();
    EXPECT_THAT(faults(instance, {{"p", "A", {{"ab", true}, {"bc", true}, {"ca", true}}}}),
                ElementsAre("p deadhead_only deadhead operate", "p one_fleet narrow wide"));
}

TEST(Checker, CostsEachExtraItemAsWorkedByHand) {
    Instance instance = two_days();
    instance.rules.extra.airports = {{30, 1}, {30, 2}, {30, 99}};
    instance.rules.extra.numbers = {{"short_connection", 31}, {"short_connection_penalty", 25}};
    instance.availability = {.first_day = 0, .days = 1, .crews = {1}};
    instance.bases[0].credit_minimum = 500;
    instance.costs.base_step_hours = 2;
    instance.costs.base_penalty_steps = 2;
    instance.legs[3].cover = Cover::optional;
    const CostBreakdown cost = Checker(instance).check(WrittenPlan{trip}).cost;
    EXPECT_DOUBLE_EQ(cost.hotels, 99);
    EXPECT_DOUBLE_EQ(cost.house_rules.at("short_connections"), 25);
    EXPECT_DOUBLE_EQ(cost.crew_excess, 2000);
    EXPECT_DOUBLE_EQ(cost.base_shortfall, 3 * 120 + 6 * 30);
    EXPECT_DOUBLE_EQ(cost.uncovered, 2 * 20000);
}

TEST(Checker, AConnectionLiesBetweenItsLimitsInEitherRole) {
    Instance instance = two_days();
    const WrittenPairing riding{"p", "A", {{"ab", false}, {"bc", true}, {"ca", true}}};
    const WrittenPairing unknown_tails{"q", "A", {{"ab2", true}, {"ba", true}}};
    instance.rules.min_change_connection = instance.rules.max_connection = 30;
    EXPECT_THAT(faults(instance, {riding, unknown_tails}), IsEmpty());
    instance.rules.min_change_connection = 31;
    EXPECT_THAT(faults(instance, {riding, unknown_tails}), ElementsAre("p min_change_connection 31 30"));
    instance.rules.max_connection = 29;
    EXPECT_THAT(faults(instance, {unknown_tails}), ElementsAre("q max_connection 29 30"));
}

TEST(Checker, RoundingBreaksNoLimit) {
    Instance instance = index_flights({{"out", "A", "B", 0, 700, ""}, {"back", "B", "A", 1470, 1530, ""}});
    instance.bases = {{0}};
    instance.rules.extra.numbers["rest_per_duty"] = 1.1;
    instance.costs.deadhead_credit = 0.55;
    instance.rules.max_duty_credit = 385;
    const WrittenPlan plan{{"p", "A", {{"out", false}, {"back", true}}}};
    EXPECT_THAT(faults(instance, plan), IsEmpty());
    ++instance.legs[0].arrival;
    EXPECT_THAT(faults(instance, plan), ElementsAre("p max_duty_credit 385 385.55", "p rest_per_duty 772 769"));
}

TEST(Checker, CalendarDaysGoByTheClockOfTheBaseAtEachEnd) {
    Instance instance = two_days();
    const auto days = [&] { return Checker(instance).check(WrittenPlan{trip}).pairings_by_days.begin()->first; };
    instance.clocks[0] = {440};
    EXPECT_EQ(days(), 1);
    instance.clocks[0] = {440, {{500, 500}}};
    EXPECT_EQ(days(), 2);
    instance.clocks[0] = {500, {{500, 440}}};
    EXPECT_EQ(days(), 1);
    instance.clocks[0] = {441};
    EXPECT_EQ(days(), 2);
    instance.rules.day_starts = 1;
    EXPECT_EQ(days(), 1);
    instance.rules.day_starts = 442;
    EXPECT_EQ(days(), 2);
}

TEST(Checker, PaysTheLargestGuarantee) {
    Instance instance = two_days();
    const auto verdict = [&] { return Checker(instance).check(WrittenPlan{trip}); };
    instance.costs.min_duty_credit = 0;
    instance.costs.deadhead_credit = 0.25;
    EXPECT_DOUBLE_EQ(verdict().paid_minutes, 300 + 25);
    instance.costs.duty_rig = 0.75;
    EXPECT_DOUBLE_EQ(verdict().paid_minutes, 300 + 75);
    instance.costs.min_day_credit = 200;
    EXPECT_DOUBLE_EQ(verdict().paid_minutes, 375);
    instance.rules.day_starts = 120;
    EXPECT_DOUBLE_EQ(verdict().paid_minutes, 2 * 200);
    EXPECT_DOUBLE_EQ(verdict().base_credit[0], 325);
    EXPECT_DOUBLE_EQ(verdict().cost.avoidable(), 3 * (400 - 300) + 50 + 150 + 200);
}

TEST(Checker, TheMixIsACostOfTheWholePlan) {
    Instance instance = two_days();
    instance.mix = {{1, 1}, {2, 0}};
    const Checker checker(instance);
    EXPECT_EQ(checker.check(WrittenPlan{trip}).cost.pairing_excess, 0);
    const Verdict both = checker.check(WrittenPlan{trip, {"q", "A", {{"ab2", true}, {"ba", true}}}});
    EXPECT_THAT(both.violations, IsEmpty());
    EXPECT_EQ(both.cost.pairing_excess, 1000);
    EXPECT_DOUBLE_EQ(both.cost.total(), both.cost.of_pairings() + 1000 + 20000);
    instance.mix = {{1, 0}};
    Verdict alone;
    checker.judge("q", {0, {Step::operate(3), Step::operate(4)}}, alone);
    EXPECT_EQ(alone.cost.pairing_excess, 0);
}

TEST(Checker, APairingHasTheRulesAndTheBaseOfItsFamily) {
    Instance instance = two_days();
    instance.fleet_names = {"wide", "319", "320"};
    instance.families = {0, 1, 1};
    instance.legs[0].fleet = 1;
    instance.legs[1].fleet = 2;
    instance.bases = {{.airport = 0, .family = 0}, {.airport = 0, .family = 1}};
    instance.family_rules[0].max_duties = 1;
    EXPECT_THAT(faults(instance, {trip}), IsEmpty());
    EXPECT_THAT(Checker(instance).check(WrittenPlan{trip}).base_credit, ElementsAre(0, 350));
    EXPECT_THAT(faults(instance, {{"p", "A", {{"ab", false}, {"bc", false}, {"ca", true}}}}),
                ElementsAre("p max_duties 1 2"));
    Verdict by_ids;
    Checker(instance).judge("p", {0, {Step::operate(0), Step::operate(1), Step::deadhead(2)}}, by_ids);
    EXPECT_THAT(by_ids.violations, ElementsAre(testing::Field(&Violation::rule, "base_fleet")));
    instance.bases.pop_back();
    EXPECT_THAT(faults(instance, {trip}), ElementsAre("p base_fleet a fleet of A 319,320"));
}

TEST(Checker, LimitsAreInclusive) {
    Instance instance = two_days();
    instance.rules = {30, 570, 330, 300, 2, 2, 1000};
    EXPECT_THAT(faults(instance, {trip}), IsEmpty());
    instance.rules = {31, 570, 329, 299.5, 1, 1, 999};
    EXPECT_THAT(faults(instance, {trip}),
                ElementsAre("p min_connection 31 30", "p max_duty_span 329 330", "p max_duty_credit 299.5 300",
                            "p max_duty_legs 1 2", "p max_duties 1 2", "p max_pairing_span 999 1000"));
}

TEST(Checker, ACrewMayPassThroughItsBaseButNotRestThere) {
    Instance instance = two_days();
    instance.rules.max_duty_span = 2000;
    instance.rules.max_duty_credit = 2000;
    WrittenPairing longer = trip;
    longer.steps.insert(longer.steps.end(), {{"ab2", true}, {"ba", true}});
    EXPECT_THAT(faults(instance, {longer}), ElementsAre("p rest_at_base 569 570"));
    instance.rules.min_rest = 571;
    EXPECT_THAT(faults(instance, {longer}), IsEmpty());
}

TEST(Checker, NamesBrokenRoutesAndUnknownNames) {
    EXPECT_THAT(faults(two_days(), {{"p", "A", {{"ab", true}, {"zz", true}, {"ca", true}}},
                                    {"q", "A", {{"ab", true}}},
                                    {"r", "B", {{"ba", true}}}}),
                ElementsAre("p unknown_leg a leg of the schedule zz", "p continuity B C", "q base_to_base A B",
                            "q operated_once 1 2", "r unknown_base a base of the instance B"));
}

}  // namespace
}  // namespace crewpair
