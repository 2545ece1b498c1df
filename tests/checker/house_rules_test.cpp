#include "support/house_rules.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "checker/checker.hpp"
#include "checker/examination.hpp"
#include "model/flight.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Minutes hours(int whole, Minutes minutes = 0) {
    return whole * minutes_per_hour + minutes;
}

class HouseRulesInChecker : public testing::Test {
protected:
    /// On Saturday 14 May 2022, from MIA at UTC-4 over DFW at UTC-5 to LAS at UTC-7, and home the next morning.
    HouseRulesInChecker() {
        constexpr Minutes day = 19126 * minutes_per_day;
        instance = index_flights(
            {{"f1", "MIA", "DFW", day + hours(22), day + hours(25), "T1", "737", hours(-4), hours(-5)},
             {"f2", "DFW", "LAS", day + hours(26), day + hours(28, 30), "T2", "737", hours(-5), hours(-7)},
             {"f3", "LAS", "MIA", day + hours(42), day + hours(46), "", "73H", hours(-7), hours(-4)}});
        instance.bases = {{0}, {1}};
        instance.rules.briefing = 45;
        instance.rules.debriefing = 15;
    }

    Verdict verdict_under(const std::string& keys) {
        const TextColumns flights{{"Seats Sold", {"100", "150.5", ""}},
                                  {"etops", {"", "x", "no"}},
                                  {"buffer", {"0:20", "1:05", ""}},
                                  {"gate", {"12", "A4", ""}}};
        const TextColumns airports{{"special", {"0", "0", "1"}}, {"opens", {"05:00", "06:00", "23:00"}}};
        set_house_rules(instance, fmt::format("[rule r]\n{}", keys), flights, airports);
        return Checker(instance).check(Plan{{0, {Step::operate(0), Step::operate(1), Step::deadhead(2)}}});
    }

    std::vector<std::string> faults_under(const std::string& keys) {
        std::vector<std::string> found;
        for (const Violation& v : verdict_under(keys).violations)
            found.push_back(fmt::format("{} {} {}", v.limit, v.actual, v.leg));
        return found;
    }

    /// The legs at which the units for which it holds end.
    std::string where(std::string_view unit, std::string_view condition) {
        std::string legs;
        for (const Violation& v : verdict_under(fmt::format("each = {}\nforbid = {}", unit, condition)).violations)
            legs += v.leg.substr(1);
        return legs;
    }

    Instance instance;
};

TEST_F(HouseRulesInChecker, EveryAttributeHasTheValueWorkedByHand) {
    const std::vector<std::array<std::string_view, 3>> cases{
        {"leg", "operated", "12"},
        {"leg", "deadhead and role = deadhead and role != operate and block == 0 and credit == 2 h", "3"},
        {"leg", "origin == dfw and destination == \"LAS\" and base == MIA and origin != base", "2"},
        {"leg", "departure == 21:00 and arrival == 21:30 and duration == 2:30 and block == 2.5 hours", "2"},
        {"leg", "base_time(departure) == 22:00 and utc(arrival) == 04:30", "2"},
        {"leg", "weekday(arrival) == sat", "12"},
        {"leg", "weekday(base_time(arrival)) >= Sunday and date(base_time(arrival)) == 2022-05-15", "23"},
        {"leg", "date(departure) < 2022-05-15", "12"},
        {"leg", "departure between 21:00 and 11:00", "2"},
        {"leg", "departure not between 11:00 and 21:00", "2"},
        {"leg", "arrival between destination.opens and 21:30", "13"},
        {"leg", "arrival - departure == 30 min and departure + 1 h == 22:00 and arrival - 21:00 == 30min", "2"},
        {"leg", "fleet == 737", "12"},
        {"leg", "fleet in (73h, 320) and tail == \"\" and id not in (f1, f2)", "3"},
        {"leg", "seats_sold > 150 and column(\"Seats Sold\") == 150.5 and etops and buffer > 1 h", "2"},
        {"leg", "etops == no and gate in (12, a4)", "1"},
        {"leg", "destination.special and destination.special == yes and destination.special + 1 == 2", "2"},
        {"leg", "(if operated then origin else destination) == base", "13"},
        {"leg", "min(duration, 3 h, 4 h) == max(1 h, if(operated, 3 h, 2 h))", "1"},
        {"leg", "1 + 2 * 3 - 8 / 4 - -1 == 6 and not deadhead or id == f3 and deadhead", "123"},
        {"connection", "gap == 1 h and aircraft_change and not transfer and airport == DFW", "2"},
        {"connection", "before.origin == MIA and after.destination.special and after.block == 150 min", "2"},
        {"layover", "gap == 13:30 and rest == 12:30 and airport.special and after.deadhead", "3"},
        {"layover", "duty_before.span == 7:30 and duty_before.block == 5:30 and duty_before.credit == 5:30", "3"},
        {"layover", "duty_before.legs == 2 and duty_before.landings == 2 and duty_before.deadheads == 0", "3"},
        {"duty", "report == 17:15 and release == 21:45 and base_time(release) == 00:45 and span == 7:30", "2"},
        {"duty", "legs == 1 and landings == 0 and deadheads == 1 and connections == 0 and credit == 2 h", "3"},
        {"duty", "first.origin == MIA and last.origin == DFW and any(connections where aircraft_change)", "2"},
        {"pairing", "duties == 2 and layovers == 1 and days == 2 and span == 25 h and block == 5:30", "3"},
        {"pairing", "count(duties where count(legs where operated) >= 2) == 1", "3"},
        {"pairing", "sum(rest over layovers) == 12:30 and sum(seats_sold over legs where etops) == 150.5", "3"},
    };
    for (const auto& [unit, condition, legs] : cases) EXPECT_EQ(where(unit, condition), legs) << condition;
}

TEST_F(HouseRulesInChecker, AViolationShowsTheLimitAndTheActualValue) {
    EXPECT_THAT(faults_under("each = pairing\nrequire = block <= 5:30"), IsEmpty());
    EXPECT_THAT(faults_under("each = pairing\nrequire = block <= 5:29"), ElementsAre("329 330 f3"));
    EXPECT_THAT(faults_under("each = layover\nforbid = rest < 14 h"), ElementsAre("840 750 f3"));
    EXPECT_THAT(faults_under("each = layover\nrequire = rest >= 2 * duty_before.span"), ElementsAre("900 750 f3"));
    EXPECT_THAT(faults_under("each = duty\nforbid = first.operated and span > 4 h"), ElementsAre("240 450 f2"));
    EXPECT_THAT(faults_under("each = leg\nwhen = operated\nrequire = origin == base"), ElementsAre("kept broken f2"));
    EXPECT_THAT(faults_under("each = plan\nrequire = count(legs where operated) < 3"), IsEmpty());
    EXPECT_THAT(faults_under("each = plan\nrequire = landings < 2"), ElementsAre("1 2 "));
}

TEST_F(HouseRulesInChecker, PricesGoIntoTheTotal) {
    const Cost plain = verdict_under("each = leg\nprice = 0").cost.total();
    const std::vector<std::pair<std::string, Cost>> cases{
        {"each = leg\nwhen = operated\nprice = 7", 14},
        {"each = layover\nprice = 30 per hour * (rest - 12 h)", 15},
        {"each = connection\nrequire = gap >= 75 min\nprice = 2 per minute", 30},
        {"each = connection\nforbid = gap < 60 min\nprice = 2 per minute", 0},
        {"each = duty\nrequire = release <= 21:00\nprice = 60 per hour", 45},
        {"each = pairing\nrequire = legs <= 1\nprice = 50", 100},
        {"each = plan\nrequire = block <= 5 h\nprice = 120 per hour", 60},
    };
    for (const auto& [keys, cost] : cases) {
        const Verdict verdict = verdict_under(keys);
        EXPECT_THAT(verdict.violations, IsEmpty()) << keys;
        EXPECT_NEAR(verdict.cost.total() - plain, cost, 1e-9) << keys;
    }
    EXPECT_THAT(verdict_under("each = plan\nrequire = block <= 9 h").plan_sums, ElementsAre(330));
}

TEST_F(HouseRulesInChecker, OnlyWhatNoDutyCanMendIsSaidToBarALeg) {
    set_house_rules(instance, "[rule r]\neach = leg\nforbid = operated and destination == LAS");
    EXPECT_EQ(rule_barring_any_duty(instance, 0), std::nullopt);
    EXPECT_EQ(rule_barring_any_duty(instance, 1), "r");
    set_house_rules(instance, "[rule r]\neach = leg\nrequire = base == DFW");
    EXPECT_EQ(rule_barring_any_duty(instance, 1), std::nullopt);
    set_house_rules(instance, "[rule r]\neach = duty\nrequire = legs >= 2");
    EXPECT_EQ(rule_barring_any_duty(instance, 1), std::nullopt);
    EXPECT_EQ(rule_barring_lone_duty(instance, 1), "r");
}

class GroundTransfers : public testing::Test {
protected:
    enum Airport : std::uint8_t { lga, mdw, ord, jfk };

    /// From LGA to MDW and after `gap` from ORD to JFK, for a crew of LGA.
    static Instance with_gap(Minutes gap) {
        Instance instance =
            index_flights({{"out", "LGA", "MDW", 0, 100, "T1"}, {"back", "ORD", "JFK", 100 + gap, 200 + gap, "T2"}});
        instance.bases = {{lga}};
        instance.transfers = {{mdw, ord, 60, 45}, {jfk, lga, 50, 20}};
        return instance;
    }

    static Verdict verdict_on(const Instance& instance) {
        return Checker(instance).check(Plan{{0, {Step::operate(0), Step::operate(1)}}});
    }

    static std::vector<std::string> faults_of(const Instance& instance) {
        std::vector<std::string> found;
        for (const Violation& v : verdict_on(instance).violations)
            found.push_back(fmt::format("{} {} {}", v.rule, v.limit, v.actual));
        return found;
    }
};

TEST_F(GroundTransfers, TheirMinutesComeOnTopOfAConnectionAndOffARest) {
    EXPECT_THAT(faults_of(with_gap(90)), IsEmpty());
    EXPECT_THAT(faults_of(with_gap(89)), ElementsAre("ground_transfer 90 89"));
    EXPECT_THAT(faults_of(with_gap(29)), ElementsAre("min_connection 30 29"));
    EXPECT_THAT(faults_of(with_gap(629)), ElementsAre("ground_transfer 570 569"));
    Instance resting = with_gap(630);
    resting.rules.max_rest = 570;
    EXPECT_THAT(faults_of(resting), IsEmpty());
    Instance changing = with_gap(100);
    changing.rules.min_change_connection = 41;
    changing.rules.max_connection = 99;
    EXPECT_THAT(faults_of(changing), ElementsAre("max_connection 99 100", "ground_transfer 101 100"));
}

TEST_F(GroundTransfers, GoOneWayAndCostTheirPrices) {
    Instance instance = with_gap(90);
    EXPECT_EQ(verdict_on(instance).cost.ground_transfers, 65);
    EXPECT_EQ(verdict_on(instance).minutes_away, 290);
    instance.bases = {{jfk}};
    EXPECT_THAT(faults_of(instance), IsEmpty());
    EXPECT_EQ(verdict_on(instance).cost.ground_transfers, 65);
    instance.transfers = {{lga, jfk, 50, 20}, {ord, mdw, 60, 45}};
    EXPECT_THAT(faults_of(instance), ElementsAre("base_to_base JFK LGA", "continuity MDW ORD"));
}

TEST_F(GroundTransfers, TheCrewSleepsWhereItLandedAndNeverAtItsBase) {
    Instance instance = with_gap(700);
    instance.rules.extra.airports = {{30, 1}, {30, 2}, {30, infinity}, {30, 4}};
    EXPECT_THAT(faults_of(instance), IsEmpty());
    EXPECT_EQ(verdict_on(instance).cost.hotels, 2);
    std::swap(instance.rules.extra.airports[mdw], instance.rules.extra.airports[ord]);
    EXPECT_THAT(faults_of(instance), ElementsAre("no_layovers 569 700"));
    for (const AirportId home : {mdw, ord}) {
        instance.bases = {{home}};
        EXPECT_THAT(faults_of(instance), testing::Contains("rest_at_base 569 700"));
    }
}

}  // namespace
}  // namespace crewpair
