#pragma once

#include <filesystem>
#include <string>

#include "model/written_plan.hpp"

namespace crewpair {

/// Reads a pairings.csv or a GERAD solution, whichever the content is. Throws InputError.
[[nodiscard]] WrittenPlan read_plan(const std::filesystem::path& file);

/// The content of pairings.csv.
[[nodiscard]] std::string format_plan(const Instance& instance, const Plan& plan);

}  // namespace crewpair
