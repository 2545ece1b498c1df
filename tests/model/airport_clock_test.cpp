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

TEST(AirportClock, WithoutAZoneItChangesAtTheFirstLegThatShowsIt) {
    const Instance instance =
        index_flights({{"out", "A", "B", 0, 60, "", "", -300, 0}, {"back", "B", "A", 900, 960, "", "", 0, -240}});
    EXPECT_EQ(instance.clocks[0], (AirportClock{-300, {{960, -240}}}));
    EXPECT_EQ(instance.clocks[1], AirportClock{0});
}

}  // namespace
}  // namespace crewpair
