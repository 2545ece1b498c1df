#pragma once

#include <filesystem>
#include <string>

#include "platform/tuning.hpp"

namespace crewpair {

/// Lines of `name = value` under `[Group]`. Throws InputError.
[[nodiscard]] Tuning read_tuning(const std::filesystem::path& file);

/// Such a file, with every constant at its usual value.
[[nodiscard]] std::string format_usual_tuning();

}  // namespace crewpair
