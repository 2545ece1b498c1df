#include "model/generator.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>
#include <tuple>

namespace crewpair {
namespace {

TEST(Generator, GivesTheSizeAskedFor) {
    for (const auto& [legs, days] : {std::pair{2, 1}, {2, 30}, {40, 3}, {1000, 1}, {5000, 30}, {20000, 90}}) {
        const Instance instance = generate_instance({.legs = legs, .days = days});
        EXPECT_EQ(instance.leg_count(), legs);
        EXPECT_LT(instance.legs.back().arrival - instance.legs.front().departure, days * minutes_per_day);
        EXPECT_EQ(std::set(instance.leg_names.begin(), instance.leg_names.end()).size(), instance.legs.size());
        EXPECT_FALSE(instance.bases.empty());
    }
}

TEST(Generator, AnAircraftLeavesFromWhereItLanded) {
    const Instance instance = generate_instance({.legs = 3000, .days = 21});
    std::map<TailId, Leg> last;
    for (const Leg& leg : instance.legs) {
        if (last.contains(leg.tail)) {
            EXPECT_EQ(leg.origin, last[leg.tail].destination);
            EXPECT_GE(leg.departure, last[leg.tail].arrival + 30);
        }
        last[leg.tail] = leg;
    }
}

TEST(Generator, RepeatsWeekly) {
    const Instance instance = generate_instance({.legs = 6000, .days = 28});
    std::set<std::tuple<AirportId, AirportId, Minutes>> flights;
    for (const Leg& leg : instance.legs) flights.emplace(leg.origin, leg.destination, leg.departure);
    int asked = 0;
    int repeated = 0;
    for (const auto& [origin, destination, departure] : flights) {
        if (departure > instance.legs.front().departure + 20 * minutes_per_day) continue;
        ++asked;
        repeated += flights.contains({origin, destination, departure + 7 * minutes_per_day}) ? 1 : 0;
    }
    EXPECT_GT(repeated, 0.9 * asked);
}

TEST(Generator, TheSeedDecides) {
    const auto names = [](std::uint64_t seed) {
        return generate_instance({.legs = 500, .days = 7, .seed = seed}).leg_names;
    };
    EXPECT_EQ(names(3), names(3));
    EXPECT_NE(names(3), names(4));
}

}  // namespace
}  // namespace crewpair
