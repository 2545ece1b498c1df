#pragma once

#include <functional>

#include "io/run/run_files.hpp"
#include "io/run/verdict_report.hpp"
#include "run/options/solve_options.hpp"
#include "run/ranks.hpp"

namespace crewpair {

struct FinishedRun {
    StopReason reason = StopReason::converged;
    /// With the locked pairings.
    WrittenPlan plan;
    Verdict verdict;
    RunFacts facts;
    /// All that describe it, whether or not it had a folder.
    RunFiles files;
};

/// A whole run, from reading its inputs to its last file. The command, the library and Python all come here. The time
/// limit counts on `clock`. Throws InputError.
[[nodiscard]] FinishedRun solve(SolveOptions options, Ranks& ranks, const Stopwatch& clock,
                                const std::function<void(const Progress&)>& on_improvement = {});

}  // namespace crewpair
