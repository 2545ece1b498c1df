#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "platform/tuning.hpp"
#include "run/options/solve_options.hpp"
#include "run_state/warm_start.hpp"

namespace crewpair {

/// All that a solve reads before it touches its folder.
struct SolveInputs : CommittedInstance {
    /// For the user, on what was understood of the schedule.
    std::vector<std::string> summary;
    std::vector<std::pair<std::string, std::string>> checksums;
    std::optional<TrainedModel> model = {};
    std::optional<Precedent> precedent = {};
    Tuning tuning = {};
    /// See MethodSettings.
    Plan chains = {};

    /// Throws InputError.
    [[nodiscard]] static SolveInputs read(const SolveOptions& options);
};

}  // namespace crewpair
