#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/schedule/time_zone.hpp"

namespace crewpair {

/// What a cell, a mark after a time or a title says that the clock is. With neither an offset, a zone nor an
/// abbreviation, it is the airport's own.
struct NamedClock {
    std::optional<Minutes> offset = {};
    std::optional<TimeZone> zone = {};
    /// Such as EST. It has an offset too, unless it stands for several.
    std::string abbreviation = {};

    [[nodiscard]] bool is_local() const { return !offset && !zone && abbreviation.empty(); }
};

/// Of +02:00, -0400, -400, 5.5 or UTC+2; or of a plain number `in_minutes` or in seconds. It is whole quarters of an
/// hour.
[[nodiscard]] std::optional<Minutes> parse_offset(std::string_view text, bool in_minutes = false);

/// Of an offset, a zone, an abbreviation, or a word such as UTC or local.
[[nodiscard]] std::optional<NamedClock> parse_clock(std::string_view text);

/// Of a zone, or of an offset with its sign.
[[nodiscard]] std::optional<NamedClock> parse_fixed_clock(std::string_view text);

/// A cell such as "0745 CST (+1)".
struct MarkedTime {
    std::string_view time;
    /// Empty unless it may name a clock that parse_time does not know.
    std::string_view mark = {};
    /// Empty unless it follows a mark.
    std::string_view day_shift = {};
};

[[nodiscard]] MarkedTime split_off_clock(std::string_view cell);

}  // namespace crewpair
