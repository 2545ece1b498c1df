#pragma once

#include "io/schedule/table/survey.hpp"

// The steps of a survey, in their order. Each settles the columns of one kind. They throw InputError.
namespace crewpair {

/// The airports and the times, without which there is no leg. Returns whether it has them all.
bool find_leg_columns(Survey& survey);
/// Notes under the table, headings among its rows, and cells that stand once for a group. Returns whether the columns
/// must be found again.
bool find_groups(Survey& survey);
/// Those that go by their headers, before their cells can be taken for anything else.
void take_named_flight_columns(Survey& survey);
void take_named_clock_columns(Survey& survey);
/// Dates, periods and days of the week.
void find_day_columns(Survey& survey);
/// UTC offsets, zones, and the parts of times that stand in columns of their own.
void find_clocks(Survey& survey);
/// Times beside those that are read.
void judge_further_times(Survey& survey);
/// Ids, flight numbers, airlines, aircraft and stops.
void find_flight_columns(Survey& survey);

}  // namespace crewpair
