#include "checker/examination.hpp"
#include "checker/law_fixture.hpp"
#include "pricing/appraisal.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Easa : public LawFixture {
protected:
    Easa()
        : LawFixture(Regulation::easa, "easa_",
                     {{"HOME", {0, {0}}}, {"NEAR", {0, {0}}}, {"AWAY", {0, {0}}}, {"BEYOND", {0, {0}}}}) {}

    /// The letter of table 1 for a crew that reports so long after it left home, at an airport with this offset.
    void expect_state(char state, Minutes offset, Minutes elapsed) {
        SCOPED_TRACE(fmt::format("offset {}, {} elapsed", offset, elapsed));
        spots["AWAY"].clock = {offset};
        // At 13:29 on its own clock, a crew has 13 hours. On any other it has less, or else at 06:00.
        const Minutes own_offset = state == 'B' ? Minutes(0) : offset;
        for (const Minutes time : {hm(6), hm(13, 29)}) {
            const Minutes report = on_day(6, 0) + time - own_offset;
            expect_longest_period(state == 'X' ? hm(11) : hm(13), {{"AWAY", report - elapsed, 60}}, report);
        }
    }

    /// That `rest` after the hops is enough, and a minute less is not.
    void expect_least_rest(const std::string& rule, Minutes rest, std::vector<Hop> hops) const {
        const Minutes arrival = hops.back().departure + hops.back().duration;
        hops.push_back({"HOME", arrival + rules.briefings() + rest, 60});
        EXPECT_THAT(broken(hops), IsEmpty());
        --hops.back().departure;
        EXPECT_THAT(broken(hops), ElementsAre(fmt::format("{} {} {}", rule, rest, rest - 1)));
    }

    /// Whether five sectors in this time are too many, after a night duty.
    [[nodiscard]] bool is_second_night(Minutes departure, Minutes arrival) const {
        const auto found = broken(with_period({{"NEAR", on_day(0, 3), 60}}, departure, arrival - departure, 5));
        return found == std::vector<std::string>{"consecutive_nights 4 5"};
    }
};

TEST_F(Easa, Table1HoldsInEveryCellAtItsEdges) {
    const std::vector<std::tuple<Minutes, Minutes, std::string>> rows{{hm(0), hm(2), "DDDDD"},
                                                                      {hm(2, 1), hm(3, 59), "BDDDD"},
                                                                      {hm(4), hm(6), "BXDDD"},
                                                                      {hm(6, 1), hm(9), "BXXDD"},
                                                                      {hm(9, 1), hm(12), "BXXXD"}};
    constexpr std::array column_edges{hm(20), hm(48), hm(72), hm(96), hm(120), hm(140)};
    for (const auto& [least, most, states] : rows) {
        for (const Minutes offset : {least, most, -least, -most}) {
            for (std::size_t column = 0; column < states.size(); ++column) {
                expect_state(states[column], offset, column_edges[column]);
                expect_state(states[column], offset, column_edges[column + 1] - 1);
            }
        }
    }
}

TEST_F(Easa, TimeDifferencesGoTheShortWayRound) {
    expect_state('X', hm(14), hm(119));
    spots["HOME"].clock = {hm(13)};
    spots["AWAY"].clock = {-hm(10)};
    expect_longest_period(hm(13), {{"AWAY", on_day(0, 8), 60}}, on_day(1, 16));
}

TEST_F(Easa, Table2HoldsInEveryCellAtBothEdgesOfItsRow) {
    const std::vector<std::tuple<Minutes, Minutes, std::vector<Minutes>>> rows{
        {hm(5, 0), hm(5, 14), {1200, 1130, 1100, 1030, 1000, 930, 900, 900, 900}},
        {hm(5, 15), hm(5, 29), {1215, 1145, 1115, 1045, 1015, 945, 915, 900, 900}},
        {hm(5, 30), hm(5, 44), {1230, 1200, 1130, 1100, 1030, 1000, 930, 900, 900}},
        {hm(5, 45), hm(5, 59), {1245, 1215, 1145, 1115, 1045, 1015, 945, 915, 900}},
        {hm(6, 0), hm(13, 29), {1300, 1230, 1200, 1130, 1100, 1030, 1000, 930, 900}},
        {hm(13, 30), hm(13, 59), {1245, 1215, 1145, 1115, 1045, 1015, 945, 915, 900}},
        {hm(14, 0), hm(14, 29), {1230, 1200, 1130, 1100, 1030, 1000, 930, 900, 900}},
        {hm(14, 30), hm(14, 59), {1215, 1145, 1115, 1045, 1015, 945, 915, 900, 900}},
        {hm(15, 0), hm(15, 29), {1200, 1130, 1100, 1030, 1000, 930, 900, 900, 900}},
        {hm(15, 30), hm(15, 59), {1145, 1115, 1045, 1015, 945, 915, 900, 900, 900}},
        {hm(16, 0), hm(16, 29), {1130, 1100, 1030, 1000, 930, 900, 900, 900, 900}},
        {hm(16, 30), hm(16, 59), {1115, 1045, 1015, 945, 915, 900, 900, 900, 900}},
        {hm(17, 0), hm(23, 59), {1100, 1030, 1000, 930, 900, 900, 900, 900, 900}},
        {hm(0, 0), hm(4, 59), {1100, 1030, 1000, 930, 900, 900, 900, 900, 900}}};
    for (const auto& [first, last, limits] : rows) {
        for (const Minutes report : {on_day(0, 0) + first, on_day(0, 0) + last}) {
            for (int sectors = 1; sectors <= 10; ++sectors) {
                const int printed = limits[std::max(0, sectors - 2)];
                expect_longest_period(hm(printed / 100, printed % 100), {}, report, sectors);
            }
            EXPECT_THAT(broken(with_period({}, report, 60, 11)), ElementsAre("sectors 10 11"));
        }
    }
}

TEST_F(Easa, Table3HoldsInEveryCellAtAnyHour) {
    spots["AWAY"].clock = {hm(8)};
    const std::vector<Hop> out{{"AWAY", on_day(0, 8), 60}};
    constexpr std::array limits{hm(11), hm(11), hm(10, 30), hm(10), hm(9, 30), hm(9), hm(9), hm(9)};
    for (const Minutes report : {on_day(3, 0), on_day(3, 8), on_day(3, 18)}) {
        for (int sectors = 1; sectors <= 8; ++sectors) expect_longest_period(limits[sectors - 1], out, report, sectors);
        EXPECT_THAT(broken(with_period(out, report, 60, 9)), ElementsAre("sectors 8 9"));
    }
}

TEST_F(Easa, TheReferenceClockMovesWithTheCrew) {
    spots["AWAY"].clock = {hm(2)};
    const std::vector<Hop> out{{"AWAY", on_day(0, 8), 60}, {"BEYOND", on_day(1, 8), 60}};
    spots["BEYOND"].clock = {hm(4)};
    expect_longest_period(hm(11, 30), out, on_day(2, 12));
    // Three hours from where it last reported, though one from home. The 48 hours run from that report.
    spots["BEYOND"].clock = {-hm(1)};
    expect_longest_period(hm(12, 30), out, on_day(2, 12));
    expect_longest_period(hm(13), out, on_day(3, 6));
    expect_longest_period(hm(12), out, on_day(3, 16));
}

TEST_F(Easa, DutiesBeyondTheBandLetTheHoursRunOn) {
    spots["AWAY"].clock = {hm(5)};
    const std::vector<Hop> stay{{"AWAY", on_day(0, 8), 60}, {"AWAY", on_day(1, 8), 60}};
    expect_longest_period(hm(11), stay, on_day(2, 8));
    expect_longest_period(hm(13), stay, on_day(3, 8));
    // Back in the band, a crew in an unknown state is acclimatised at once.
    expect_longest_period(hm(13), {{"AWAY", on_day(0, 8), 60}, {"NEAR", on_day(2, 8), 60}}, on_day(3, 6));
}

TEST_F(Easa, TheTablesFollowAChangeOfTheClocks) {
    const std::vector<Hop> first{{"NEAR", on_day(0, 8), 60}};
    spots["NEAR"].clock.changes = {{on_day(1, 2), 60}};
    expect_longest_period(hm(13), first, on_day(1, 5));
    spots["NEAR"].clock = {hm(2), {{on_day(1, 2), hm(3)}}};
    expect_longest_period(hm(12), first, on_day(1, 5));
}

TEST_F(Easa, InFlightRestHoldsInEveryCellAtAnyHour) {
    const std::vector<std::tuple<int, int, int>> cells{{3, 1, 16}, {3, 2, 15}, {3, 3, 14},
                                                       {4, 1, 17}, {4, 2, 16}, {4, 3, 15}};
    for (const auto& [pilots, facility, limit] : cells) {
        for (const Minutes report : {on_day(0, 3), on_day(0, 8)}) {
            for (int sectors = 1; sectors <= 3; ++sectors)
                expect_longest_period(hm(limit), {}, report, sectors, pilots, facility);
            const Minutes longer = hm(limit + 1);
            EXPECT_THAT(broken({{"NEAR", report, longer, pilots, facility}}), IsEmpty());
            EXPECT_THAT(broken({{"NEAR", report, longer + 1, pilots, facility}}),
                        ElementsAre(fmt::format("flight_duty_period {} {}", longer, longer + 1)));
        }
    }
    expect_longest_period(hm(12), {}, on_day(0, 8), 4, 4, 1);
}

TEST_F(Easa, TheExtraHourNeedsAnOperatedSectorOverNineHoursAndAtMostTwo) {
    const Hop last{"NEAR", on_day(1, 0), 60, 3};
    const auto too_long = ElementsAre("flight_duty_period 960 1020");
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9, 1), 3}, last}), IsEmpty());
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9), 3}, last}), too_long);
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9, 1), 0}, last}), too_long);
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9, 1), 3}, {"NEAR", on_day(0, 20), 60, 3}, last}), too_long);
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9, 1), 2}, last}), ElementsAre("flight_duty_period 780 1020"));
    EXPECT_FALSE(Appraiser(instance_of({{"NEAR", on_day(0, 8), hm(9, 1), 3}, last})).outline().deadheading_is_safe);
    EXPECT_TRUE(Appraiser(instance_of({{"NEAR", on_day(0, 8), hm(9), 3}, last})).outline().deadheading_is_safe);
}

TEST_F(Easa, ThePeriodRunsFromTheReportToTheLastLandingLessItsMargin) {
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(13)}, {"HOME", on_day(0, 22), hm(10), 0}}), IsEmpty());
    rules.fdp_margin = 45;
    rules.block_margin = hm(5);
    rules.rest_facility = 2;
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(12, 15)}}), IsEmpty());
    expect_longest_period(hm(12, 15), {}, on_day(0, 8));
    expect_longest_period(hm(8, 15), {}, on_day(0, 20), 8);
    expect_longest_period(hm(14, 15), {}, on_day(0, 8), 1, 3);
    rules.briefing = 60;
    rules.debriefing = 30;
    EXPECT_THAT(broken(with_period({}, on_day(0, 6, 59), hm(11, 1))), ElementsAre("flight_duty_period 720 721"));
}

TEST_F(Easa, ARestLastsTenHoursAndAsLongAsTheDutyBefore) {
    rules.briefing = 60;
    rules.debriefing = 30;
    expect_least_rest("rest", hm(10), {{"NEAR", on_day(0, 8), 60}});
    expect_least_rest("rest", hm(10, 1), {{"NEAR", on_day(0, 8), hm(8, 31)}});
    expect_least_rest("rest", hm(16, 30), {{"NEAR", on_day(0, 8), 60}, {"NEAR", on_day(0, 10), hm(13), 0}});
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 61}, {"HOME", on_day(0, 20, 30), 60, 0}}), ElementsAre("rest 600 599"));
}

TEST_F(Easa, AGroundTransferIsNoRestAndAfterALocalOneTheCrewReportsOnTheClockAtItsEnd) {
    spots["AWAY"].clock = {hm(2)};
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 60}, {"HOME", on_day(0, 19, 45), 60, 2, 0, "AWAY"}}), IsEmpty());
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 61}, {"HOME", on_day(0, 19, 45), 60, 2, 0, "AWAY"}}),
                ElementsAre("rest 600 599"));
    const std::vector<Hop> hops{{"NEAR", on_day(0, 8), 60}, {"HOME", on_day(1, 13), hm(13), 2, 0, "AWAY"}};
    EXPECT_THAT(broken(hops), ElementsAre("flight_duty_period 780 825"));
    road_minutes = 30;
    EXPECT_THAT(broken(hops), ElementsAre("flight_duty_period 720 780"));
    const Instance instance = instance_of(hops);
    EXPECT_TRUE(make_law(instance, rules)->may_acclimate(0, instance.legs.front().destination));
}

TEST_F(Easa, FourteenHoursFollowAPeriodAcrossFourHoursOfTimeZones) {
    spots["AWAY"].clock = {-hm(3, 59)};
    expect_least_rest("rest", hm(10), {{"AWAY", on_day(0, 8), 60}});
    spots["AWAY"].clock = {-hm(4)};
    expect_least_rest("time_zone_rest", hm(14), {{"AWAY", on_day(0, 8), 60}});
    expect_least_rest("time_zone_rest", hm(14), {{"AWAY", on_day(0, 8), 60, 0}, {"NEAR", on_day(0, 10), 60}});
    expect_least_rest("rest", hm(15), {{"AWAY", on_day(0, 8), 60}, {"AWAY", on_day(0, 10), hm(13), 0}});
    expect_least_rest("rest", hm(10), {{"NEAR", on_day(0, 8), 60}, {"AWAY", on_day(0, 10), 60, 0}});
}

TEST_F(Easa, FourteenHoursFollowAPeriodThatNeedsInFlightRest) {
    expect_least_rest("rest", hm(11), {{"NEAR", on_day(0, 20), hm(11), 3}});
    expect_least_rest("augmented_rest", hm(14), {{"NEAR", on_day(0, 20), hm(11, 1), 3}});
    expect_least_rest("rest", hm(16), {{"NEAR", on_day(0, 20), hm(16), 3}});
    rules.fdp_margin = 1;
    expect_least_rest("augmented_rest", hm(14), {{"NEAR", on_day(0, 20), hm(11), 3}});
}

TEST_F(Easa, ConsecutiveNightDutiesHaveFourSectorsEach) {
    const auto nights = [&](int first, int second) {
        return broken(with_period(with_period({}, on_day(0, 3), 60, first), on_day(1, 3), 60, second));
    };
    EXPECT_THAT(nights(4, 4), IsEmpty());
    EXPECT_THAT(nights(4, 5), ElementsAre("consecutive_nights 4 5"));
    EXPECT_THAT(nights(5, 0), ElementsAre("consecutive_nights 4 5"));
    std::vector<Hop> apart = with_period({}, on_day(0, 3), 60, 5);
    apart.push_back({"NEAR", on_day(0, 15), 60});
    EXPECT_THAT(broken(with_period(apart, on_day(1, 3), 60, 5)), IsEmpty());
}

TEST_F(Easa, ANightDutyTouchesTwoToFiveOnTheReferenceClock) {
    EXPECT_FALSE(is_second_night(on_day(1, 1), on_day(1, 2)));
    EXPECT_TRUE(is_second_night(on_day(1, 1), on_day(1, 2, 1)));
    EXPECT_TRUE(is_second_night(on_day(1, 4, 59), on_day(1, 6)));
    EXPECT_FALSE(is_second_night(on_day(1, 5), on_day(1, 6)));
    rules.debriefing = 1;
    EXPECT_TRUE(is_second_night(on_day(1, 1), on_day(1, 2)));
    spots["NEAR"].clock = {hm(2)};
    EXPECT_FALSE(is_second_night(on_day(1, 3), on_day(1, 4)));
    spots["NEAR"].clock = {hm(3)};
    EXPECT_TRUE(is_second_night(on_day(1, 3), on_day(1, 4)));
}

TEST_F(Easa, AnySevenDaysHoldSixtyHoursOfDuty) {
    rules.debriefing = 30;
    const auto ending_with = [&](Minutes departure, Minutes duration) {
        return broken({{"NEAR", on_day(0, 8), hm(11, 30)},
                       {"NEAR", on_day(1, 8), hm(11, 30), 0},
                       {"NEAR", on_day(2, 8), hm(11, 30)},
                       {"NEAR", on_day(4, 8), hm(11, 30)},
                       {"HOME", departure, duration, 0}});
    };
    EXPECT_THAT(ending_with(on_day(5, 8), hm(11, 30)), IsEmpty());
    EXPECT_THAT(ending_with(on_day(5, 8), hm(11, 31)), ElementsAre("weekly_duty 3600 3601"));
    // The seven days then begin five hours into the first duty.
    EXPECT_THAT(ending_with(on_day(6, 20), hm(16, 30)), IsEmpty());
    EXPECT_THAT(ending_with(on_day(6, 20) - 1, hm(16, 31)), ElementsAre("weekly_duty 3600 3601"));
}

TEST_F(Easa, ARecoveryRestBeginsWithin168HoursOfTheLast) {
    // The pairing has one long rest, and is released 168 hours and `over` minutes after its first report.
    const auto with_rest = [&](Minutes begins, Minutes ends, Minutes over = 1) {
        std::vector<Hop> hops{{"NEAR", on_day(0, 12), 60}, {"NEAR", begins - 60, 60}, {"NEAR", ends, 60}};
        for (int day = 4; day <= 7; ++day) hops.push_back({"NEAR", on_day(day, 11), 60 + over});
        return broken(hops);
    };
    const auto too_late = ElementsAre("recovery_rest 10080 10081");
    EXPECT_THAT(with_rest(on_day(1, 20), on_day(3, 7, 59), 0), IsEmpty());
    EXPECT_THAT(with_rest(on_day(1, 20), on_day(3, 7, 59)), too_late);
    EXPECT_THAT(with_rest(on_day(1, 20), on_day(3, 8)), IsEmpty());
    // The first night must begin by midnight, and the second last until 06:00.
    EXPECT_THAT(with_rest(on_day(2, 0), on_day(3, 14)), IsEmpty());
    EXPECT_THAT(with_rest(on_day(2, 0, 1), on_day(3, 14)), too_late);
    EXPECT_THAT(with_rest(on_day(1, 15), on_day(3, 6)), IsEmpty());
    EXPECT_THAT(with_rest(on_day(1, 15), on_day(3, 5, 59)), too_late);
    spots["NEAR"].clock = {1};
    EXPECT_THAT(with_rest(on_day(1, 15), on_day(3, 5, 59)), IsEmpty());
}

TEST_F(Easa, TheNightsOfARecoveryRestGoByTheClockAsItStandsInEach) {
    const auto resting_from = [&](Minutes begins) {
        std::vector<Hop> hops{{"NEAR", on_day(0, 12), 60}, {"NEAR", begins - 60, 60}, {"NEAR", on_day(3, 14), 60}};
        for (int day = 4; day <= 7; ++day) hops.push_back({"NEAR", on_day(day, 11), 61});
        return broken(hops);
    };
    // Both changes come between the two nights, so the first must begin by midnight in UTC.
    for (const Minutes offset : {60, -60}) {
        spots["NEAR"].clock = {0, {{on_day(2, 12), offset}}};
        EXPECT_THAT(resting_from(on_day(2, 0)), IsEmpty());
        EXPECT_THAT(resting_from(on_day(2, 0, 1)), ElementsAre("recovery_rest 10080 10081"));
    }
}

TEST_F(Easa, ARecoveryRestLasts60HoursAfterFourDisruptiveDuties) {
    // Three night duties, the fourth duty, the rest, and a release over 168 hours after the first report.
    const auto is_recovered = [&](Minutes fourth, Minutes rest) {
        return broken({{"NEAR", on_day(0, 3), 60},
                       {"NEAR", on_day(1, 3), 60},
                       {"NEAR", on_day(2, 3), 60, 0},
                       {"NEAR", fourth, 60},
                       {"NEAR", fourth + 60 + rest, 60},
                       {"HOME", on_day(7, 10), 60}})
            .empty();
    };
    EXPECT_FALSE(is_recovered(on_day(3, 3), hm(59, 59)));
    EXPECT_TRUE(is_recovered(on_day(3, 3), hm(60)));
    EXPECT_FALSE(is_recovered(on_day(3, 6, 59), hm(52)));
    EXPECT_TRUE(is_recovered(on_day(3, 7), hm(52)));
    EXPECT_TRUE(is_recovered(on_day(3, 21, 59), hm(52)));
    EXPECT_FALSE(is_recovered(on_day(3, 22), hm(52)));
}

TEST_F(Easa, PositioningByRoadBeginsTheFlightDutyPeriod) {
    const auto flying_until = [&](Minutes arrival) {
        return broken({{"NEAR", on_day(0, 9), hm(6), 2, 0, "NEAR"}, {"HOME", arrival - 60, 60}});
    };
    road_minutes = 30;
    EXPECT_THAT(flying_until(on_day(0, 22)), IsEmpty());
    road_minutes = 31;
    EXPECT_THAT(flying_until(on_day(0, 22)), ElementsAre("flight_duty_period 780 811"));
    // The table is read at 05:00.
    road_minutes = hm(4);
    EXPECT_THAT(flying_until(on_day(0, 17)), IsEmpty());
    EXPECT_THAT(flying_until(on_day(0, 17, 1)), ElementsAre("flight_duty_period 720 721"));
    rules.extra.numbers["max_local_transfer"] = hm(4);
    EXPECT_THAT(flying_until(on_day(0, 22)), IsEmpty());
}

TEST_F(Easa, PositioningByRoadFollowsTheRestOfALayover) {
    spots["TWIN"] = spots["NEAR"];
    road_minutes = hm(3);
    const auto flying_for = [&](Minutes length) {
        return broken({{"NEAR", on_day(0, 12), 60}, {"HOME", on_day(1, 10), length, 2, 0, "TWIN"}});
    };
    EXPECT_THAT(flying_for(hm(10)), IsEmpty());
    EXPECT_THAT(flying_for(hm(10, 1)), ElementsAre("flight_duty_period 780 781"));
}

TEST_F(Easa, TheRoadHomeIsDuty) {
    goes_home_by_road = true;
    std::vector<Hop> hops;
    hops.reserve(5);
    for (int day = 0; day < 5; ++day) hops.push_back({"NEAR", on_day(day, 7), hm(11, 48)});
    road_minutes = 60;
    EXPECT_THAT(broken(hops), IsEmpty());
    road_minutes = 61;
    EXPECT_THAT(broken(hops), ElementsAre("weekly_duty 3600 3601"));
}

TEST_F(Easa, OnlyALimitThatNoHourLiftsBarsALegAtOnce) {
    const Instance at_night = instance_of({{"NEAR", on_day(0, 3), hm(13)}});
    EXPECT_EQ(rule_barring_any_duty(at_night, 0), std::nullopt);
    EXPECT_EQ(rule_barring_lone_duty(at_night, 0), "easa_flight_duty_period");
    EXPECT_EQ(rule_barring_any_duty(instance_of({{"NEAR", on_day(0, 8), hm(13, 1)}}), 0), "easa_flight_duty_period");
}

TEST(RandomCases, MeetEveryRuleOfEasa) {
    std::set<std::string> barring;
    for (int seed = 0; seed < 600; ++seed) {
        const Instance instance = truth::random_instance_of_any_kind(seed, 12);
        if (instance.rules.regulation == Regulation::easa) (void)truth::all_pairings(instance, &barring);
    }
    EXPECT_THAT(barring, testing::IsSupersetOf({"easa_flight_duty_period", "easa_sectors", "easa_rest",
                                                "easa_augmented_rest", "easa_time_zone_rest", "easa_consecutive_nights",
                                                "easa_weekly_duty", "easa_recovery_rest"}));
}

}  // namespace
}  // namespace crewpair
