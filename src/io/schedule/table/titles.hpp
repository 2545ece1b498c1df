#pragma once

#include "io/schedule/table/survey.hpp"

namespace crewpair {

/// Accounts for each line that is no row. One may name the clock of the times, or the period of a timetable.
void judge_titles(Survey& survey);

}  // namespace crewpair
