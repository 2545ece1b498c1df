#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/schedule/instance_builder.hpp"
#include "io/schedule/native_folder.hpp"
#include "io/text/reading.hpp"

namespace crewpair {

struct InstanceSource {
    /// A native or a GERAD folder, or one file of flights: a table or SSIM. It may be empty if the reading has the
    /// flights in memory.
    std::filesystem::path path;
    /// These two take the place of the folder's own rules.ini and airports.csv.
    std::optional<std::filesystem::path> rules_file = {};
    std::optional<std::filesystem::path> airports_file = {};
    std::optional<std::string> scenario = {};
    /// Bases without limits, in place of the folder's.
    std::vector<std::string> bases = {};
    /// Whether to read the folder's daily crews.
    bool crew_availability = false;
    /// A plan of the period before, whose pairings fly on into this one.
    std::optional<std::filesystem::path> carry_in = {};
    /// Whether pairings may get home on legs after the period.
    bool carry_out = false;
    Selection selection = {};
    Reading reading = {};
    CrewChoice crew = {};
    /// Of a workbook of flights: its name or number.
    std::optional<std::string> sheet = {};
    /// By key: values that take the place of those under [rules] and [costs].
    std::map<std::string, std::string> rule_values = {};
    /// How to read the table of flights, in place of what would be worked out.
    std::optional<std::filesystem::path> layout_file = {};
    /// Hears the text of such a file, also if the table is then refused.
    std::function<void(const std::string&)> keep_layout = {};
};

/// The name under which Reading::in_memory stands in for a folder's file: <flights> for flights.csv.
[[nodiscard]] std::string name_in_memory(const std::string& file_name);

/// `summary` is given a few lines for the user on what was understood. Throws InputError.
[[nodiscard]] Instance read_instance(const InstanceSource& source, std::vector<std::string>* summary = nullptr);

/// For a copy that any later rules can use. Throws InputError.
[[nodiscard]] NativeSchedule read_schedule(const InstanceSource& source);

}  // namespace crewpair
