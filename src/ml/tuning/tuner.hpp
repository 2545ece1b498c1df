#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ml/network/hyperparameters.hpp"

namespace crewpair {

struct Trial {
    Hyperparameters hyperparameters;
    /// More is better.
    double score = 0;
    double seconds = 0;
};

/// The next point to try in the paper's search space: at random for the first `random_trials`, and then where a
/// Gaussian process expects the greatest improvement. `running` are the trials that other ranks are busy with. It keeps
/// no state, so a study resumes from its list of trials alone.
[[nodiscard]] Hyperparameters propose(std::span<const Trial> finished, std::span<const Hyperparameters> running,
                                      int random_trials, std::uint64_t seed);

}  // namespace crewpair
