#pragma once

#include "io/schedule/table/survey.hpp"
#include "io/text/timestamp.hpp"

// What the rows of a survey hold, roughly, to set one column against another.
namespace crewpair {

/// For each row of the census.
using RowValues = std::vector<std::optional<int>>;

/// Times of day, as they are written.
[[nodiscard]] RowValues minutes_in(const Survey& survey, std::optional<std::size_t> column);
/// Days since 1970, of dates with or without a time.
[[nodiscard]] RowValues days_in(const Survey& survey, std::optional<std::size_t> column);
/// Those of the departures. A timetable has none.
[[nodiscard]] RowValues departure_days(const Survey& survey);
/// The same number for the same airport at either end.
[[nodiscard]] RowValues airports_at(const Survey& survey, LegEnd end);
/// The same number for the same text.
[[nodiscard]] RowValues codes_in(const Survey& survey, std::size_t column);
/// The names of the airports at both ends.
[[nodiscard]] std::set<std::string> airport_names(const Survey& survey);

/// Of the rows that have both values: the share that passes. It is 1 if there are none.
[[nodiscard]] double share_of_rows(const RowValues& first, const RowValues& second,
                                   const std::function<bool(int, int)>& test);
/// Whether rows with one key have at most so many different values.
[[nodiscard]] bool follows(const RowValues& values, const RowValues& keys, std::size_t most_values = 1);
/// One in January and one in July, for a zone's two clocks where the rows may have no dates.
[[nodiscard]] std::array<Minutes, 2> instants_of_both_seasons();
/// From one time of day to the next such other one.
[[nodiscard]] inline int minutes_until(int from, int to) {
    return ((to - from) % minutes_per_day + minutes_per_day) % minutes_per_day;
}

}  // namespace crewpair
