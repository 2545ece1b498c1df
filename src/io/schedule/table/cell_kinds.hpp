#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/timestamp.hpp"

// What one cell of a table of flights may be.
namespace crewpair {

/// Such as NA, null or a dash.
[[nodiscard]] bool stands_for_nothing(std::string_view cell);
/// Empty if it is neither.
[[nodiscard]] std::optional<bool> yes_or_no(std::string_view cell);

/// Three or four letters, all of one case.
[[nodiscard]] bool is_airport_code(std::string_view cell);
/// The code beside a name, as in "Oslo (OSL)" or "OSL - Oslo".
[[nodiscard]] std::optional<std::string_view> code_beside_name(std::string_view cell);
/// The two airports of a cell such as YOW-YHZ, "YOW / YHZ" or YOWYHZ.
[[nodiscard]] std::optional<std::pair<std::string, std::string>> ends_of_route(std::string cell);

/// A time of day, with any date and without any mark of its clock.
[[nodiscard]] std::optional<WrittenTime> time_in(std::string_view cell, std::optional<TimeNumbers> numbers = {});
/// Whether it is a time with its own UTC offset.
[[nodiscard]] bool has_own_offset(std::string_view cell);
/// That of a cell with a time, or with none.
[[nodiscard]] std::optional<WrittenTime::Date> any_date_in(std::string_view cell);
/// Whether it can be nothing but a time, as 07:10 can and 710 cannot.
[[nodiscard]] bool is_plainly_time(std::string_view cell);
/// That, or three or four digits that could be one.
[[nodiscard]] bool may_be_time(std::string_view cell);

/// With no time, or with midnight.
[[nodiscard]] std::optional<WrittenTime::Date> date_in(std::string_view cell);
/// That, but no spreadsheet's serial number. One with the name of its month may lack the year.
[[nodiscard]] bool is_plainly_date(std::string_view cell);
/// The two dates of a cell such as 05JUL27-18JUL27.
[[nodiscard]] std::optional<std::pair<WrittenTime::Date, WrittenTime::Date>> period_in(std::string_view cell);
/// Whether it stands for the end of a period that has none.
[[nodiscard]] bool is_open_end(std::string_view cell);
[[nodiscard]] bool is_day_of_month(std::string_view cell);
/// From 1, of a number or a name.
[[nodiscard]] std::optional<int> month_in(std::string_view cell);
/// Such as +1.
[[nodiscard]] bool is_day_shift(std::string_view cell);
[[nodiscard]] bool is_any_weekdays(std::string_view cell);
/// Days of the week that are no plain number, nor one letter.
[[nodiscard]] bool is_plainly_weekdays(std::string_view cell);

/// Such as A320, 73H, "737-800" or "Embraer 190".
[[nodiscard]] bool is_aircraft_type(std::string_view cell);
/// Such as LN-QKA or N901QX.
[[nodiscard]] bool is_registration(std::string_view cell);
/// Two capitals, or one and a digit.
[[nodiscard]] bool is_carrier_code(std::string_view cell);
/// The airline of a flight such as QK21. Empty if it has none.
[[nodiscard]] std::string_view carrier_in_flight(std::string_view cell);

}  // namespace crewpair
