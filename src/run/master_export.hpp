#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "run/loaded_instance.hpp"
#include "run/options/commitments.hpp"

namespace crewpair {

enum class MasterFormat : std::uint8_t { mps, columns };

/// What a run has solved.
struct RunProblem {
    InstanceChoice instance;
    CommitmentOptions commitments;
};

/// The master over the columns and the plan of a run's snapshot. Without a `problem`, it reads the files that the run's
/// summary names. Throws InputError, as it does if they have changed.
[[nodiscard]] std::string export_master(const std::filesystem::path& run, MasterFormat format,
                                        std::optional<RunProblem> problem, const Warn& warn);

}  // namespace crewpair
