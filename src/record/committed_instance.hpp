#pragma once

#include <filesystem>

#include "model/written_plan.hpp"

namespace crewpair {

/// An instance, and what is left of it to be solved.
struct CommittedInstance {
    Instance whole;
    Plan locked;
    WrittenPlan initial;
    Instance open;
    /// For the user, on what was understood of the schedule.
    std::vector<std::string> summary;
};

/// Throws InputError, which names `file`, unless the pairings are legal together.
[[nodiscard]] Plan resolve_locked(const std::filesystem::path& file, const WrittenPlan& written,
                                  const Instance& instance);

}  // namespace crewpair
