#include "model/checker.hpp"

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
    instance.legs[0].departure_offset = 300;
    EXPECT_THAT(faults(instance, {trip}), IsEmpty());
}

TEST(Checker, KeepsToTheTermsOfAirportsAndFleets) {
    Instance instance = two_days();
    instance.rules.extra.airports = {{30, 0}, {31, 0}, {30, infinity}};
    instance.fleet_names = {"narrow", "wide"};
    instance.legs[2].fleet = 1;
    instance.legs[2].cover = Cover::ride_only;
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
    EXPECT_DOUBLE_EQ(cost.short_connections, 25);
    EXPECT_DOUBLE_EQ(cost.crew_excess, 2000);
    EXPECT_DOUBLE_EQ(cost.base_shortfall, 3 * 120 + 6 * 30);
    EXPECT_DOUBLE_EQ(cost.uncovered, 2 * 20000);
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
