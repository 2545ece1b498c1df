#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/schedule/instance_builder.hpp"
#include "io/text/reading.hpp"

// The readers throw InputError.
namespace crewpair {

/// The folder that holds the day files: `folder` itself, or the one of the same name inside it, as the public
/// download nests them. Empty if neither is a GERAD folder.
[[nodiscard]] std::optional<std::filesystem::path> locate_gerad_folder(const std::filesystem::path& folder);

void read_gerad_flights(const std::filesystem::path& folder, const Reading& reading, InstanceBuilder& builder);

/// With the credit limits of `scenario`, or else of the first scenario.
void read_gerad_bases(const std::filesystem::path& folder, const Reading& reading,
                      const std::optional<std::string>& scenario, InstanceBuilder& builder);

}  // namespace crewpair
