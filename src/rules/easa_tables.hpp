#pragma once

#include <algorithm>
#include <array>

#include "rules/law.hpp"

/// Tables 2 and 3 of ORO.FTL.205, and the limits with in-flight rest. The rows of table 2 differ only by so many
/// quarters of an hour off the loosest, and that number is a row's TableId. So a lower id is never tighter.
namespace crewpair::easa {

inline constexpr Minutes quarter_hour = 15;
inline constexpr Minutes longest_basic_period = in_minutes(13);
inline constexpr Minutes shortest_basic_period = in_minutes(9);
/// Each further leg takes half an hour off.
inline constexpr int legs_without_cut = 2;
inline constexpr Minutes cut_per_leg = 30;
inline constexpr int most_legs = 10;

/// The row for reports from 17:00 to 04:59.
inline constexpr Law::TableId night_table = 8;
/// Table 3 is that row, with fewer legs.
inline constexpr Law::TableId unknown_state_table = night_table + 1;
inline constexpr int most_legs_in_unknown_state = 8;

/// Hours of FDP with three pilots and with four, by the class of the rest facility.
inline constexpr std::array<std::array<int, 3>, 2> augmented_hours{{{16, 15, 14}, {17, 16, 15}}};
inline constexpr int most_augmented_legs = 3;
/// A sector is long if it lasts more than this.
inline constexpr Minutes long_sector = in_minutes(9);
inline constexpr Minutes long_sector_extra = in_minutes(1);
inline constexpr int most_long_sector_legs = 2;

/// The row of table 2 for a report at this time of day on the reference clock.
[[nodiscard]] constexpr Law::TableId table_at(Minutes time) {
    constexpr Minutes night_ends = in_minutes(5);
    constexpr Minutes best_begins = in_minutes(6);
    constexpr Minutes best_ends = in_minutes(13.5);
    if (time < night_ends) return night_table;
    // The limit rises with each quarter of an hour in the morning, and falls with each half in the afternoon.
    if (time < best_begins) return static_cast<Law::TableId>(1 + (best_begins - 1 - time) / quarter_hour);
    if (time < best_ends) return Law::loosest;
    return static_cast<Law::TableId>(std::min<int>(night_table, 1 + (time - best_ends) / (2 * quarter_hour)));
}

/// The law has no limit on a duty's block time, so the longest FDP stands in for one.
[[nodiscard]] constexpr FdpLimits limits_of(Law::TableId table, Minutes margin) {
    const Minutes longest = longest_basic_period - quarter_hour * std::min(table, night_table);
    const int most = table == unknown_state_table ? most_legs_in_unknown_state : most_legs;
    FdpLimits limits{{}, longest - margin, {}, most_augmented_legs, long_sector_extra, most_long_sector_legs};
    for (int legs = 1; legs <= std::ssize(limits.period); ++legs) {
        const Minutes period = longest - cut_per_leg * std::max(0, legs - legs_without_cut);
        limits.period[legs - 1] = legs > most ? FdpLimits::barred : std::max(shortest_basic_period, period) - margin;
    }
    for (std::size_t crew = 0; crew < augmented_hours.size(); ++crew) {
        FdpLimits::Augmented& own = limits.augmented[crew];
        for (std::size_t facility = 0; facility < own.period.size(); ++facility)
            own.period[facility] = in_minutes(augmented_hours[crew][facility]) - margin;
        own.block = own.period.front() + long_sector_extra;
    }
    return limits;
}

static_assert(limits_of(Law::loosest, 0).period.back() == FdpLimits::barred);

}  // namespace crewpair::easa
