#pragma once

#include <filesystem>
#include <span>

#include "io/schedule/instance_builder.hpp"
#include "io/text/csv.hpp"

namespace crewpair {

[[nodiscard]] std::span<const CsvField> base_fields();

/// Reads a bases.csv. Throws InputError.
void read_bases(const std::filesystem::path& file, const Reading& reading, InstanceBuilder& builder);

/// A schedule as its files give it, before any rule has a say.
struct NativeSchedule {
    /// It has a base for each row of bases.csv.
    Instance instance;
    /// The `fleet` of each of those rows. It may be empty if none has one.
    std::vector<std::string> base_fleets = {};
    /// The content of an airports.csv, and the table that it is taken from. Empty without one.
    std::string airports = {};
    std::filesystem::path airports_file = {};
    /// Those that house rules read, by leg.
    std::vector<CsvColumn> flight_columns = {};
    /// For the user, on what was understood.
    std::vector<std::string> summary = {};
};

/// Writes flights.csv, bases.csv and perhaps airports.csv into an existing folder.
void write_native_folder(const std::filesystem::path& folder, const NativeSchedule& schedule);

}  // namespace crewpair
