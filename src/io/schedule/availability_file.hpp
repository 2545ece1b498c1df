#pragma once

#include <filesystem>

#include "io/text/reading.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// Reads a table with a row for each day and a column for each base. A day is a date, or "Day1" for `day_one`, which
/// counts from 1970. What it leaves out has no limit. Throws InputError.
[[nodiscard]] CrewAvailability read_availability(const std::filesystem::path& file, const Reading& reading,
                                                 const Instance& instance, int day_one);

}  // namespace crewpair
