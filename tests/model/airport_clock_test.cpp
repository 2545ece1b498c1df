#include "model/airport_clock.hpp"

#include <gtest/gtest.h>

#include "model/flight.hpp"

namespace crewpair {
namespace {

TEST(AirportClock, ShowsTheNewOffsetFromTheMinuteOfAChange) {
    AirportClock clock{-300};
    clock.set_offset(100, -300);
    EXPECT_TRUE(clock.changes.empty());
    clock.set_offset(420, -240);
    EXPECT_EQ(clock.time_of_day(419), 119);
    EXPECT_EQ(clock.time_of_day(420), 180);
    EXPECT_EQ(clock.time_of_day(0), 1140);
    EXPECT_EQ(clock.day_of(299, 0), -1);
    EXPECT_EQ(clock.day_of(300, 0), 0);
}

TEST(AirportClock, ADayWhoseStartIsSkippedBeginsWithTheJump) {
    const AirportClock clock{0, {{120, 60}}};
    EXPECT_EQ(clock.day_of(119, 150), -1);
    EXPECT_EQ(clock.day_of(120, 150), 0);
}

TEST(AirportClock, ADayThatHasBegunGoesOnWhenTheClocksAreSetBack) {
    const AirportClock clock{0, {{120, -60}}};
    EXPECT_EQ(clock.day_of(89, 90), -1);
    for (Minutes instant = 90; instant < 1590; ++instant) ASSERT_EQ(clock.day_of(instant, 90), 0) << instant;
    EXPECT_EQ(clock.day_of(1590, 90), 1);
}

TEST(AirportClock, FindsTheFirstInstantThatShowsATime) {
    const AirportClock clock{-300, {{420, -240}, {2000, -300}}};
    Minutes instant = 0;
    for (Minutes time = clock.local_time(0); time < 2500; ++time) {
        while (clock.local_time(instant) < time) ++instant;
        ASSERT_EQ(clock.first_showing(time), instant) << time;
    }
}

TEST(AirportClock, WithoutAZoneItChangesInTheNightBeforeTheFirstLegThatShowsIt) {
    const auto change_between = [](Minutes last_old, Minutes first_new) {
        const Instance instance = index_flights({{"out", "A", "B", last_old, last_old + 10, "", "", -300, 0},
                                                 {"back", "B", "A", first_new - 10, first_new, "", "", 0, -240}});
        EXPECT_EQ(instance.clocks[1], AirportClock{0});
        EXPECT_EQ(instance.clocks[0].first_offset, -300);
        return instance.clocks[0].changes.at(0).at;
    };
    // 02:00 on the old clock is at 420.
    EXPECT_EQ(change_between(0, 960), 420);
    EXPECT_EQ(change_between(0, 960 + minutes_per_day), 420 + minutes_per_day);
    EXPECT_EQ(change_between(0, 380), 380);
    EXPECT_EQ(change_between(500, 960), 501);
}

}  // namespace
}  // namespace crewpair
