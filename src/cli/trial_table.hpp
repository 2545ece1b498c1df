#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ml/tuning/tuner.hpp"

namespace crewpair {

/// The content of trials.csv: a row for each finished trial.
[[nodiscard]] std::string format_trials(const std::vector<Trial>& trials);
/// Throws InputError.
[[nodiscard]] std::vector<Trial> read_trials(const std::filesystem::path& file);

/// The options that make `train` use these.
[[nodiscard]] std::string as_options(const Hyperparameters& hyperparameters);

}  // namespace crewpair
