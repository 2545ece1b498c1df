#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "run/solve/run_record.hpp"

// What a run says above and under its progress table. `instance` is the whole one.
namespace crewpair {

[[nodiscard]] std::string opening_remark(const Instance& instance, const RunFacts& facts);

[[nodiscard]] std::vector<std::string> closing_remarks(const Instance& instance, const RunRecord& record,
                                                       const std::optional<std::filesystem::path>& folder);

}  // namespace crewpair
