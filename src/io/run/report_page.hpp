#pragma once

#include <filesystem>
#include <string>

namespace crewpair {

/// One HTML page on a run, which needs no other file and no network. Throws InputError.
[[nodiscard]] std::string format_report(const std::filesystem::path& run);

}  // namespace crewpair
