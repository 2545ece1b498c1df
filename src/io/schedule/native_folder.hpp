#pragma once

#include <filesystem>
#include <span>

#include "io/schedule/instance_builder.hpp"
#include "io/text/csv.hpp"

namespace crewpair {

[[nodiscard]] std::span<const CsvField> base_fields();

/// Reads a bases.csv. Throws InputError.
void read_bases(const std::filesystem::path& file, const Reading& reading, InstanceBuilder& builder);

/// Writes flights.csv and bases.csv into an existing folder.
void write_native_folder(const std::filesystem::path& folder, const Instance& instance);

}  // namespace crewpair
