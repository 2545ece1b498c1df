#include "checker/examination.hpp"
#include "checker/law_fixture.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Far117 : public LawFixture {
protected:
    Far117()
        : LawFixture(Regulation::far117, "far117_",
                     {{"HOME", {170, {0}}},
                      {"NEAR", {160, {0}}},
                      {"EDGE", {-130, {hm(4)}}},
                      {"FAR", {-129, {hm(6)}}},
                      {"BEYOND", {-60, {hm(9)}}}}) {}

    void expect_most_flight_time(Minutes limit, Minutes report, int pilots = 2) const {
        EXPECT_THAT(broken({{"NEAR", report, limit, pilots}}), IsEmpty());
        EXPECT_THAT(broken({{"NEAR", report, limit + 1, pilots}}),
                    ElementsAre(fmt::format("flight_time {} {}", limit, limit + 1)));
    }

    /// Three nights of flying, and then this leg.
    [[nodiscard]] bool is_fourth_night(Minutes departure, Minutes arrival) const {
        const auto found = broken({{"NEAR", on_day(0, 3), 60},
                                   {"NEAR", on_day(1, 3), 60},
                                   {"NEAR", on_day(2, 3), 60},
                                   {"NEAR", departure, arrival - departure}});
        return found == std::vector<std::string>{"consecutive_nights 3 4"};
    }
};

TEST_F(Far117, TableAHoldsAtTheEdgesOfItsRows) {
    for (const Minutes report : {hm(0), hm(4, 59), hm(20), hm(23, 59)})
        expect_most_flight_time(hm(8), on_day(0, 0) + report);
    for (const Minutes report : {hm(5), hm(19, 59)}) expect_most_flight_time(hm(9), on_day(0, 0) + report);
    expect_most_flight_time(hm(13), on_day(0, 3), 3);
    expect_most_flight_time(hm(17), on_day(0, 8), 4);
}

TEST_F(Far117, TableBHoldsInEveryCellAtBothEdgesOfItsRow) {
    const std::vector<std::tuple<int, int, std::vector<Minutes>>> rows{
        {0, 4, {540, 540, 540, 540, 540, 540, 540}},   {4, 5, {600, 600, 600, 600, 540, 540, 540}},
        {5, 6, {720, 720, 720, 720, 690, 660, 630}},   {6, 7, {780, 780, 720, 720, 690, 660, 630}},
        {7, 12, {840, 840, 780, 780, 750, 720, 690}},  {12, 13, {780, 780, 780, 780, 750, 720, 690}},
        {13, 17, {720, 720, 720, 720, 690, 660, 630}}, {17, 22, {720, 720, 660, 660, 600, 540, 540}},
        {22, 23, {660, 660, 600, 600, 540, 540, 540}}, {23, 24, {600, 600, 600, 540, 540, 540, 540}}};
    for (const auto& [from, until, limits] : rows) {
        for (const Minutes report : {on_day(0, from), on_day(0, until) - 1}) {
            for (int segments = 1; segments <= 8; ++segments)
                expect_longest_period(limits[std::min(segments, 7) - 1], {}, report, segments);
        }
    }
}

TEST_F(Far117, TableCHoldsInEveryCellAtBothEdgesOfItsRow) {
    const std::vector<std::tuple<int, int, std::vector<Minutes>>> rows{{0, 6, {900, 1020, 840, 930, 780, 810}},
                                                                       {6, 7, {960, 1110, 900, 990, 840, 870}},
                                                                       {7, 13, {1020, 1140, 990, 1080, 900, 930}},
                                                                       {13, 17, {960, 1110, 900, 990, 840, 870}},
                                                                       {17, 24, {900, 1020, 840, 930, 780, 810}}};
    for (const auto& [from, until, limits] : rows) {
        for (const Minutes report : {on_day(0, from), on_day(0, until) - 1}) {
            for (int column = 0; column < 6; ++column)
                expect_longest_period(limits[column], {}, report, 3, 3 + column % 2, 1 + column / 2);
        }
    }
}

TEST_F(Far117, AnAugmentedDutyGoesByItsFewestPilotsAndItsWorstFacility) {
    const auto two_legs = [&](int pilots, int facility) {
        return broken({{"NEAR", on_day(0, 8), hm(6), pilots, facility}, {"NEAR", on_day(0, 22), hm(6), 4, 1}});
    };
    EXPECT_THAT(two_legs(4, 0), ElementsAre("flight_duty_period 1140 1200"));
    EXPECT_THAT(two_legs(3, 2), ElementsAre("flight_duty_period 990 1200"));
    EXPECT_THAT(two_legs(2, 0), ElementsAre("flight_duty_period 840 1200", "flight_time 540 720"));
    rules.rest_facility = 3;
    EXPECT_THAT(two_legs(4, 0), ElementsAre("flight_duty_period 930 1200"));
    EXPECT_THAT(two_legs(4, 1), ElementsAre("flight_duty_period 1140 1200"));
    expect_longest_period(hm(13), {}, on_day(0, 8), 4, 4, 1);
}

TEST_F(Far117, ThePeriodRunsFromTheReportToTheLastLandingLessTheMargins) {
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), hm(9)}, {"HOME", on_day(0, 18), hm(10), 0}}), IsEmpty());
    rules.fdp_margin = 45;
    rules.block_margin = 20;
    expect_longest_period(hm(13, 15), {}, on_day(0, 8));
    expect_most_flight_time(hm(8, 40), on_day(0, 8));
    rules.briefing = 60;
    rules.debriefing = 30;
    EXPECT_THAT(broken(with_period({}, on_day(0, 7, 59), hm(11, 16))), ElementsAre("flight_duty_period 735 736"));
}

TEST_F(Far117, ACrewInAnotherTheaterKeepsItsClockAndLosesHalfAnHour) {
    expect_longest_period(hm(14), {{"EDGE", on_day(0, 8), 60}}, on_day(1, 8));
    expect_longest_period(hm(13, 30), {{"FAR", on_day(0, 8), 60}}, on_day(1, 8));
    expect_longest_period(hm(14), {{"FAR", on_day(0, 8), 60}, {"NEAR", on_day(0, 10), 60, 0}}, on_day(1, 8));
}

TEST_F(Far117, ARestOf36HoursAcclimates) {
    // The report is at 08:00 at home and at 14:00 there.
    expect_longest_period(hm(12), {{"FAR", on_day(0, 19), 60}}, on_day(2, 8));
    expect_longest_period(hm(13, 30), {{"FAR", on_day(0, 19), 61}}, on_day(2, 8));
}

TEST_F(Far117, AStayOf72HoursAcclimatesUnlessTheCrewMovesOn) {
    const auto stay = [](Minutes first_duration, const char* place) {
        return std::vector<Hop>{
            {"FAR", on_day(0, 7), first_duration}, {place, on_day(1, 8), 60}, {place, on_day(2, 8), 60}};
    };
    expect_longest_period(hm(12), stay(60, "FAR"), on_day(3, 8));
    expect_longest_period(hm(13, 30), stay(61, "FAR"), on_day(3, 8));
    expect_longest_period(hm(13, 30), stay(60, "BEYOND"), on_day(3, 8));
}

TEST_F(Far117, TheTablesFollowAChangeOfTheClocks) {
    const std::vector<Hop> first{{"NEAR", on_day(0, 8), 60}};
    spots["HOME"].clock.changes = {{on_day(1, 2), 60}};
    expect_longest_period(hm(14), first, on_day(1, 6));
    spots["HOME"].clock.changes = {{on_day(1, 2), -60}};
    expect_longest_period(hm(13), first, on_day(1, 7, 59));
}

TEST_F(Far117, TenHoursOfRestComeBeforeFlyingButNotBeforeADeadhead) {
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 60}, {"HOME", on_day(0, 19), 60}}), IsEmpty());
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 61}, {"HOME", on_day(0, 19), 60}}), ElementsAre("rest 600 599"));
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 61}, {"HOME", on_day(0, 19), 60, 0}}), IsEmpty());
}

TEST_F(Far117, AGroundTransferIsNoRest) {
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 60}, {"HOME", on_day(0, 19, 45), 60, 2, 0, "EDGE"}}), IsEmpty());
    EXPECT_THAT(broken({{"NEAR", on_day(0, 8), 61}, {"HOME", on_day(0, 19, 45), 60, 2, 0, "EDGE"}}),
                ElementsAre("rest 600 599"));
}

TEST_F(Far117, ARestAcclimatesOnlyIfItBeginsAndEndsInTheOtherTheater) {
    const auto by_road = [&](const char* landed, const char* from, Minutes length) {
        return broken(
            {{landed, on_day(0, 8), 60}, {from, on_day(2, 8), hm(10), 0, 0, from}, {from, on_day(2, 7) + length, 60}});
    };
    EXPECT_THAT(by_road("EDGE", "FAR", 841), ElementsAre("flight_duty_period 810 841"));
    EXPECT_THAT(by_road("FAR", "EDGE", 841), ElementsAre("flight_duty_period 840 841"));
}

TEST_F(Far117, EachReportHasThirtyFreeHoursInTheWeekBeforeIt) {
    std::vector<Hop> hops;
    hops.reserve(7);
    for (int day = 0; day < 6; ++day) hops.push_back({"NEAR", on_day(day, 8), 60});
    hops.push_back({"HOME", on_day(6, 2), 60});
    EXPECT_THAT(broken(hops), IsEmpty());
    ++hops.back().departure;
    EXPECT_THAT(broken(hops), ElementsAre("weekly_rest 8280 8281"));
    hops[1].departure = on_day(1, 14, 59);
    EXPECT_THAT(broken(hops), ElementsAre("weekly_rest 8280 8281"));
    ++hops[1].departure;
    EXPECT_THAT(broken(hops), IsEmpty());
}

TEST_F(Far117, AnyWeekHoldsSixtyHoursOfFlightDuty) {
    std::vector<Hop> hops;
    for (int day = 0; day < 4; ++day) hops = with_period(hops, on_day(day, 8), hm(13));
    EXPECT_THAT(broken(with_period(hops, on_day(4, 8), hm(8))), IsEmpty());
    EXPECT_THAT(broken(with_period(hops, on_day(4, 8), hm(8, 1))), ElementsAre("weekly_duty 3600 3601"));
    // The week then begins five hours into the first period.
    EXPECT_THAT(broken(with_period(hops, on_day(7, 0), hm(13), 1, 3)), IsEmpty());
    EXPECT_THAT(broken(with_period(hops, on_day(7, 0) - 1, hm(13, 1), 1, 3)), ElementsAre("weekly_duty 3600 3601"));
}

TEST_F(Far117, AtMostThreeNightsInARowTouchTheCircadianLow) {
    EXPECT_FALSE(is_fourth_night(on_day(2, 23), on_day(3, 2)));
    EXPECT_TRUE(is_fourth_night(on_day(2, 23), on_day(3, 2, 1)));
    EXPECT_FALSE(is_fourth_night(on_day(3, 1), on_day(3, 2)));
    EXPECT_TRUE(is_fourth_night(on_day(3, 5, 59), on_day(3, 7)));
    EXPECT_FALSE(is_fourth_night(on_day(3, 6), on_day(3, 7)));
}

TEST_F(Far117, OnlyAFlightDutyPeriodByDayEndsARowOfNights) {
    const auto with_second_duty = [&](int hour, int pilots) {
        std::vector<Hop> hops;
        hops.reserve(5);
        for (int day = 0; day < 5; ++day) hops.push_back({"NEAR", on_day(day, 3), 60});
        hops[1] = {"NEAR", on_day(1, hour), 60, pilots};
        return broken(hops);
    };
    EXPECT_THAT(with_second_duty(12, 2), IsEmpty());
    EXPECT_THAT(with_second_duty(12, 0), ElementsAre("consecutive_nights 3 4"));
    EXPECT_THAT(with_second_duty(3, 0), ElementsAre("consecutive_nights 3 4"));
}

TEST_F(Far117, ARoadOfOver90MinutesIsADeadhead) {
    const auto flying_until = [&](Minutes arrival) {
        return broken({{"NEAR", on_day(0, 8), hm(6), 2, 0, "NEAR"}, {"HOME", arrival - 60, 60}});
    };
    road_minutes = 90;
    EXPECT_THAT(flying_until(on_day(0, 22)), IsEmpty());
    // The crew now reports at 06:29, which is in another row too.
    road_minutes = 91;
    EXPECT_THAT(flying_until(on_day(0, 19, 29)), IsEmpty());
    EXPECT_THAT(flying_until(on_day(0, 19, 30)), ElementsAre("flight_duty_period 780 781"));

    road_minutes = hm(3);
    const auto after_deadheading = [&](Minutes length) {
        return broken({{"NEAR", on_day(0, 16), length, 0, 0, "NEAR"}, {"HOME", on_day(1, 2) + length, 60}});
    };
    EXPECT_THAT(after_deadheading(hm(9)), IsEmpty());
    EXPECT_THAT(after_deadheading(hm(9, 1)), ElementsAre("deadhead_rest 721 600"));
}

TEST_F(Far117, TheCircadianLowFollowsAChangeOfTheClocks) {
    spots["HOME"].clock.changes = {{on_day(3, 0), 60}};
    EXPECT_FALSE(is_fourth_night(on_day(2, 23), on_day(3, 1)));
    EXPECT_TRUE(is_fourth_night(on_day(2, 23), on_day(3, 1, 1)));
    spots["HOME"].clock.changes = {{on_day(3, 2), -60}};
    EXPECT_FALSE(is_fourth_night(on_day(2, 23), on_day(3, 3)));
    EXPECT_TRUE(is_fourth_night(on_day(2, 23), on_day(3, 3, 1)));
}

TEST_F(Far117, ADeadheadLongerThanTableBEarnsARestAsLong) {
    rules.fdp_margin = 60;
    const auto after = [&](Minutes length, Minutes rest) {
        return broken({{"NEAR", on_day(0, 13), 60, 0},
                       {"NEAR", on_day(0, 15), length - 120, 0},
                       {"HOME", on_day(0, 13) + length + rest, 60}});
    };
    EXPECT_THAT(after(720, 600), IsEmpty());
    EXPECT_THAT(after(721, 720), ElementsAre("deadhead_rest 721 720"));
    EXPECT_THAT(after(721, 721), IsEmpty());
    // The limit is that of the duty's report, and the length that of the deadheads alone.
    EXPECT_THAT(broken({{"NEAR", on_day(0, 4), 60}, {"NEAR", on_day(0, 8), 660, 0}, {"HOME", on_day(1, 5), 60}}),
                ElementsAre("deadhead_rest 660 600"));
}

TEST_F(Far117, ThatRestStaysOwedUntilItIsGivenInOnePiece) {
    const auto with_rests = [&](Minutes first, Minutes second) {
        const Minutes next = on_day(1, 2) + first;
        return broken({{"NEAR", on_day(0, 13), hm(13), 0}, {"NEAR", next, 60, 0}, {"HOME", next + 60 + second, 60}});
    };
    EXPECT_THAT(with_rests(779, 779), ElementsAre("deadhead_rest 780 779"));
    EXPECT_THAT(with_rests(780, 600), IsEmpty());
    EXPECT_THAT(with_rests(600, 780), IsEmpty());
}

TEST_F(Far117, OnlyALimitThatNoHourLiftsBarsALegAtOnce) {
    rules.max_duty_credit = rules.max_duty_span = minutes_per_day;
    const Instance at_night = instance_of({{"NEAR", on_day(0, 3), hm(9)}});
    EXPECT_EQ(rule_barring_any_duty(at_night, 0), std::nullopt);
    EXPECT_EQ(rule_barring_lone_duty(at_night, 0), "far117_flight_time");
    EXPECT_EQ(rule_barring_any_duty(instance_of({{"NEAR", on_day(0, 8), hm(9, 1)}}), 0), "far117_flight_time");

    Instance with_second_base = at_night;
    with_second_base.bases.push_back({1});
    with_second_base.clocks[1] = {hm(2)};
    EXPECT_EQ(rule_barring_lone_duty(with_second_base, 0), std::nullopt);
}

}  // namespace
}  // namespace crewpair
