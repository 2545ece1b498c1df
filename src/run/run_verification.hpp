#pragma once

#include <optional>
#include <string>

#include "io/run/run_files.hpp"
#include "run/committed_instance.hpp"

namespace crewpair {

/// Holds a run's plan against its problem, and its summary against that plan and a `bound` that is proven. Returns the
/// first thing that is untrue.
[[nodiscard]] std::optional<std::string> find_flaw_in_run(const CommittedInstance& problem, const WrittenPlan& plan,
                                                          const std::optional<RunSummary>& summary, Cost bound);

}  // namespace crewpair
