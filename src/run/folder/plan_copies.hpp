#pragma once

#include <filesystem>

#include "run/loaded_instance.hpp"
#include "run/options/commitments.hpp"

// A run may replace the very plan that it repairs, locks or carries in. That plan is a part of its problem, so its
// folder keeps a copy.
namespace crewpair {

/// Copies the folder's plan for each flag that names it. With `afresh`, removes the copies that no flag needs.
void keep_plan_copies(const std::filesystem::path& folder, const InstanceSource& source,
                      const CommitmentOptions& options, bool afresh);

/// Makes each flag that names the folder's plan name its copy, if there is one.
void turn_to_plan_copies(const std::filesystem::path& folder, InstanceChoice& instance, CommitmentOptions& options);

}  // namespace crewpair
