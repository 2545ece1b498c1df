#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/reading.hpp"
#include "model/units.hpp"

namespace crewpair {

/// A date, a time of day, or both, as a cell spells them.
struct WrittenTime {
    struct Date {
        int year = 0;
        /// If the order is open, as in 3/4/2027, these are the first and the second number.
        int month = 0;
        int day = 0;
        bool order_is_open = false;

        /// Since 1970. Empty if there is no such date.
        [[nodiscard]] std::optional<int> days(DateOrder order) const;
        /// If its order is open, and one of its numbers can be no month.
        [[nodiscard]] std::optional<DateOrder> only_order() const;
    };

    std::optional<Date> date;
    /// Up to 1440, and a day more or less after "+1" or "-1".
    std::optional<Minutes> time;
    bool has_day_shift = false;
    /// Local time less UTC.
    std::optional<Minutes> offset;
};

/// What is expected of a cell, which settles what a lone number means.
enum class TimeCell : std::uint8_t { date, time, date_and_time, day_fraction };

/// Reads the spellings that docs/input.md lists. A cell for a time may hold a date too, and the other way round.
/// Seconds are dropped.
[[nodiscard]] std::optional<WrittenTime> parse_time(std::string_view text, TimeCell expected);

/// Empty if it is no plain number of that kind.
[[nodiscard]] std::optional<WrittenTime> parse_number_as_time(std::string_view text, TimeNumbers numbers);

/// Of a cell such as 03MAY or 5/3. The year is a stand-in.
[[nodiscard]] std::optional<WrittenTime::Date> parse_date_without_year(std::string_view text);

/// The days since 1970 of a date that can be read in one way only. Throws InputError, which names the `setting`.
[[nodiscard]] int require_date(std::string_view setting, std::string_view text);

/// Of a span such as 01:40, 0140, 1h40, PT1H40M or 100 min. A plain number is none of them.
[[nodiscard]] std::optional<Minutes> parse_span(std::string_view text);

/// The instant in the form 2027-03-01T06:40Z, or with an offset 2027-03-01T01:40-05:00.
[[nodiscard]] std::string format_timestamp(Minutes instant, Minutes offset = 0);
/// Days since 1970 in the form 2027-03-01.
[[nodiscard]] std::string format_date(int days);

}  // namespace crewpair
