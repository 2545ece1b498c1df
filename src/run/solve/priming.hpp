#pragma once

#include "run/folder/earlier_run.hpp"
#include "run/solve/progress_table.hpp"
#include "run/solve/run_record.hpp"
#include "run/solve/solve_inputs.hpp"

namespace crewpair {

/// Gives a search and its record all that is known before the method runs, and says what that is.
void prime(Search& search, RunRecord& record, ProgressTable& table, const SolveOptions& options,
           const SolveInputs& inputs, EarlierRun earlier);

}  // namespace crewpair
