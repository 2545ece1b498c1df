#pragma once

#include "master/master_problem.hpp"
#include "pricing/appraisal.hpp"

namespace crewpair {

/// The master may cover a leg twice for a fee, because the second crew could deadhead. A rule may forbid that or charge
/// more for it, and the LP then lies too low. So this tries to make crews deadhead wherever the solution has a surplus
/// of more than `noise`, and lowers the lower bound of the duals where they cannot. Returns for how many legs it has.
int raise_false_surplus_fees(const Appraiser& appraiser, MasterProblem& master, double noise);

}  // namespace crewpair
