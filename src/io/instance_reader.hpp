#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "model/instance.hpp"

namespace crewpair {

struct InstanceSource {
    std::filesystem::path folder;
    /// Takes the place of the folder's own rules.ini.
    std::optional<std::filesystem::path> rules_file;
    std::optional<std::string> scenario;
};

/// Reads a native or a GERAD folder, whichever it is. Throws InputError.
[[nodiscard]] Instance read_instance(const InstanceSource& source);

}  // namespace crewpair
