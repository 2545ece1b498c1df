#pragma once

#include <filesystem>
#include <string>

#include "io/text/csv.hpp"
#include "model/written_plan.hpp"

namespace crewpair {

[[nodiscard]] std::span<const CsvField> plan_fields();

/// A run's folder stands for its pairings.csv.
[[nodiscard]] std::filesystem::path plan_file_at(const std::filesystem::path& path);

/// Reads a pairings.csv or a GERAD solution, whichever the content is; or the plan of a run's folder. Throws
/// InputError.
[[nodiscard]] WrittenPlan read_plan(const std::filesystem::path& path, const Reading& reading = {});
/// The same for a content. `file` is only for messages.
[[nodiscard]] WrittenPlan parse_plan(const std::filesystem::path& file, std::string content,
                                     const Reading& reading = {});

/// Throws InputError for a name that the format cannot hold.
[[nodiscard]] std::string format_gerad_plan(const WrittenPlan& plan);

/// The content of pairings.csv. Without `names`, the pairings are numbered.
[[nodiscard]] std::string format_plan(const Instance& instance, const Plan& plan,
                                      std::span<const std::string> names = {});

}  // namespace crewpair
