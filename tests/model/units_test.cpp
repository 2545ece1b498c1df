#include <gtest/gtest.h>

#include "model/instance.hpp"

namespace crewpair {
namespace {

template <class One, class Other>
constexpr int ways_to_mix = std::is_constructible_v<One, Other> + std::is_assignable_v<One&, Other> +
                            requires(One a, Other b) {
    a == b;
}
+ requires(One a, Other b) {
    a < b;
}
+ requires(One a, Other b) {
    a + b;
}
+ requires(One a, Other b) {
    a - b;
}
+ requires(One a, Other b) {
    a += b;
}
+ requires(IdVector<One, int> table, Other b) {
    table[b];
};

template <class One, class... Others>
void expect_to_mix_only_with_itself() {
    constexpr int all_ways = 8;
    EXPECT_EQ((ways_to_mix<One, One>), all_ways);
    EXPECT_EQ((ways_to_mix<One, typename One::Number>), all_ways);
    EXPECT_EQ((ways_to_mix<One, Others> + ...), all_ways);
    EXPECT_TRUE(std::is_trivial_v<One> && sizeof(One) == sizeof(typename One::Number));
}

template <class... Kinds>
void expect_kinds_apart() {
    (expect_to_mix_only_with_itself<Kinds, Kinds...>(), ...);
}

TEST(Units, MixWithPlainNumbersAndNeverWithOneAnother) {
    expect_kinds_apart<LegId, BaseId, AirportId, TailId, FleetId, Minutes>();
}

TEST(Units, ASumOfTimesIsATime) {
    const Leg leg{.departure = 100, .arrival = 190};
    EXPECT_TRUE((std::is_same_v<decltype(2 * (leg.arrival - leg.departure) / 3 + 5), Minutes>));
    EXPECT_EQ(2 * (leg.arrival - leg.departure) / 3 + 5, 65);
    EXPECT_EQ(0.5 * Minutes(3), 1.5);
}

}  // namespace
}  // namespace crewpair
