#pragma once

#include <filesystem>

#include "io/schedule/base_rows.hpp"
#include "io/text/reading.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// Reads a table with a row for each day and a column for each base, such as "DFW" or, for one fleet there, "DFW 737".
/// A day is a date, or "Day1" for `day_one`, which counts from 1970. What it leaves out has no limit. `base_rows` are
/// those of all fleets. Throws InputError.
[[nodiscard]] CrewAvailability read_availability(const std::filesystem::path& file, const Reading& reading,
                                                 const Instance& instance, const std::vector<BaseRow>& base_rows,
                                                 const Fleets& fleets, int day_one);

}  // namespace crewpair
