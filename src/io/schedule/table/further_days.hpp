#pragma once

#include "io/schedule/table/row_values.hpp"

namespace crewpair {

[[nodiscard]] bool holds_dates(const Survey& survey, std::size_t column);
/// Whether they can hardly be anything else.
[[nodiscard]] bool holds_weekdays(const Survey& survey, std::size_t column);
/// Whether some of its cells name several days of the week.
[[nodiscard]] bool holds_weekly_patterns(const Survey& survey, std::size_t column);
/// Whether the second days are those on which the rows arrive, by their times.
[[nodiscard]] bool are_arrival_days(const Survey& survey, const RowValues& departures, const RowValues& second);

/// Sets each open column of dates or weekdays against the days that are read. To pass over one that says more would put
/// flights on days that do not have them.
void judge_further_days(Survey& survey);

}  // namespace crewpair
