#pragma once

#include <filesystem>

#include "model/rules.hpp"

namespace crewpair {

/// Sets the values that an INI file names and leaves the others.
void read_rules_file(const std::filesystem::path& file, Rules& rules, Costs& costs);

}  // namespace crewpair
