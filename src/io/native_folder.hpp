#pragma once

#include <filesystem>

#include "model/instance.hpp"

namespace crewpair {

/// Reads flights.csv and bases.csv.
[[nodiscard]] Instance read_native_folder(const std::filesystem::path& folder);

/// Writes flights.csv and bases.csv into an existing folder.
void write_native_folder(const std::filesystem::path& folder, const Instance& instance);

}  // namespace crewpair
