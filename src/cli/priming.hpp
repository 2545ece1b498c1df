#pragma once

#include "cli/earlier_run.hpp"
#include "cli/progress_table.hpp"
#include "cli/solve_inputs.hpp"
#include "run/run_record.hpp"

namespace crewpair {

/// Gives a search and its record all that is known before the method runs, and says what that is.
void prime(Search& search, RunRecord& record, ProgressTable& table, const SolveOptions& options,
           const SolveInputs& inputs, EarlierRun earlier);

}  // namespace crewpair
