#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "model/instance.hpp"

namespace crewpair {

/// The folder that holds the day files: `folder` itself, or the one of the same name inside it, as the public
/// download nests them. Empty if neither is a GERAD folder.
[[nodiscard]] std::optional<std::filesystem::path> locate_gerad_folder(const std::filesystem::path& folder);

/// Reads the day files, the bases, and the credit limits of `scenario` or else of the first scenario.
[[nodiscard]] Instance read_gerad_folder(const std::filesystem::path& folder,
                                         const std::optional<std::string>& scenario);

}  // namespace crewpair
