#pragma once

#include "master/master_problem.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

/// Moves the master's values and duals towards the optimum over its pool, from where they are. The members of its team
/// do that together, and the bits do not depend on how many they are. Returns the steps of all columns.
std::size_t solve_first_order(MasterProblem& master, int iterations, Interrupt& interrupt);

}  // namespace crewpair
