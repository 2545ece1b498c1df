#pragma once

#include <array>

#include "rules/law.hpp"

/// Tables A, B and C of 14 CFR part 117, joined into one by the hour of the report.
namespace crewpair::part_117 {

struct Row {
    /// It holds from this hour until the next row's.
    int from_hour;
    /// Table A: hours of flight time with two pilots.
    double block;
    /// Table B: hours of FDP with two pilots, by operated legs.
    std::array<double, 7> period;
    /// Table C: hours of FDP with three pilots and with four, by the class of the rest facility.
    std::array<std::array<double, 3>, 2> augmented;
};

inline constexpr std::array<std::array<double, 3>, 2> by_night{{{15, 14, 13}, {17, 15.5, 13.5}}};
inline constexpr std::array<std::array<double, 3>, 2> by_day{{{16, 15, 14}, {18.5, 16.5, 14.5}}};
inline constexpr std::array<std::array<double, 3>, 2> by_morning{{{17, 16.5, 15}, {19, 18, 15.5}}};

inline constexpr std::array<Row, 11> rows{{
    {0, 8, {9, 9, 9, 9, 9, 9, 9}, by_night},
    {4, 8, {10, 10, 10, 10, 9, 9, 9}, by_night},
    {5, 9, {12, 12, 12, 12, 11.5, 11, 10.5}, by_night},
    {6, 9, {13, 13, 12, 12, 11.5, 11, 10.5}, by_day},
    {7, 9, {14, 14, 13, 13, 12.5, 12, 11.5}, by_morning},
    {12, 9, {13, 13, 13, 13, 12.5, 12, 11.5}, by_morning},
    {13, 9, {12, 12, 12, 12, 11.5, 11, 10.5}, by_day},
    {17, 9, {12, 12, 11, 11, 10, 9, 9}, by_night},
    {20, 8, {12, 12, 11, 11, 10, 9, 9}, by_night},
    {22, 8, {11, 11, 10, 10, 9, 9, 9}, by_night},
    {23, 8, {10, 10, 10, 9, 9, 9, 9}, by_night},
}};

/// No other row has a greater limit of any kind.
inline constexpr const Row& loosest_row = rows[4];
/// Hours of flight time with three pilots and with four.
inline constexpr std::array<double, 2> augmented_block{13, 17};
inline constexpr int most_augmented_legs = 3;

inline constexpr std::array<int, 24> row_by_hour = [] {
    std::array<int, 24> found{};
    for (int row = 0; row < static_cast<int>(rows.size()); ++row) {
        for (int hour = rows[row].from_hour; hour < static_cast<int>(found.size()); ++hour) found[hour] = row;
    }
    return found;
}();

/// The row's limits, less so many minutes of FDP and of flight time.
[[nodiscard]] constexpr FdpLimits limits_of(const Row& row, Minutes off_period, Minutes off_block) {
    FdpLimits limits{{}, in_minutes(row.block) - off_block, {}, most_augmented_legs};
    for (std::size_t legs = 0; legs < limits.period.size(); ++legs)
        limits.period[legs] = in_minutes(row.period[std::min(legs, row.period.size() - 1)]) - off_period;
    for (std::size_t crew = 0; crew < row.augmented.size(); ++crew) {
        limits.augmented[crew].block = in_minutes(augmented_block[crew]) - off_block;
        for (std::size_t facility = 0; facility < row.augmented[crew].size(); ++facility)
            limits.augmented[crew].period[facility] = in_minutes(row.augmented[crew][facility]) - off_period;
    }
    return limits;
}

}  // namespace crewpair::part_117
