#pragma once

#include <optional>
#include <string_view>

namespace crewpair {

/// A set of the days of the week, from Monday as the lowest bit.
using Weekdays = unsigned;
inline constexpr Weekdays every_weekday = 0x7f;

/// From zero for Monday. `day` counts from 1970.
[[nodiscard]] inline unsigned weekday_of(int day) {
    constexpr int weekday_of_1970 = 3;
    return static_cast<unsigned>(((day + weekday_of_1970) % 7 + 7) % 7);
}

[[nodiscard]] inline bool falls_on(int day, Weekdays weekdays) {
    return (weekdays >> weekday_of(day) & 1U) != 0;
}

/// Reads the spellings that docs/tables.md lists. Empty if it is none of them, names no day, or can be read in two
/// ways.
[[nodiscard]] std::optional<Weekdays> parse_weekdays(std::string_view text);

}  // namespace crewpair
