#pragma once

#include <filesystem>

#include "io/text/reading.hpp"
#include "ml/samples/solved_month.hpp"
#include "run/options/learning_options.hpp"

namespace crewpair {

/// `plan` is a file, or a run's folder, whose proof then gives prices. Throws InputError, also for a month that gives
/// no sample.
[[nodiscard]] SolvedMonth read_solved_month(Instance instance, const std::filesystem::path& plan,
                                            const Reading& reading, const DayOptions& days);

}  // namespace crewpair
