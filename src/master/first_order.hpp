#pragma once

#include "master/master_problem.hpp"
#include "master/pdhg.hpp"

namespace crewpair {

/// Moves the master's values and duals towards the optimum over its pool, from where they are.
void solve_first_order(MasterProblem& master, int iterations, PdhgRunner& runner, const Deadline& deadline);

}  // namespace crewpair
