#pragma once

#include <filesystem>

#include "io/schedule/written_rules.hpp"

namespace crewpair {

/// Reads an INI file of rules and costs. Throws InputError, with all the faults of its lines.
[[nodiscard]] WrittenRules read_rules_file(const std::filesystem::path& file, const Reading& reading);
/// The same for its content. `file` is only for messages.
[[nodiscard]] WrittenRules parse_rules_file(const std::filesystem::path& file, std::string_view content,
                                            const Reading& reading);

}  // namespace crewpair
