#pragma once

#include <filesystem>

#include "io/schedule/written_rules.hpp"

namespace crewpair {

/// By key: what takes the place of a file's values under [rules] and [costs].
using RuleValues = std::map<std::string, std::string>;

/// Reads an INI file of rules and costs, if there is one. Throws InputError, with all the faults of its lines.
[[nodiscard]] WrittenRules read_rules(const std::optional<std::filesystem::path>& file, const RuleValues& values,
                                      const Reading& reading);
/// The same for its content. `file` is only for messages.
[[nodiscard]] WrittenRules parse_rules_file(const std::filesystem::path& file, std::string_view content,
                                            const Reading& reading, const RuleValues& values = {});

}  // namespace crewpair
