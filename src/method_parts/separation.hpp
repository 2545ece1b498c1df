#pragma once

#include <vector>

#include "master/master_problem.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// Up to `wanted` cuts that the master's solution breaks, the worst first. They share few legs.
[[nodiscard]] std::vector<Cut> find_violated_cuts(const MasterProblem& master, int wanted, Random& random);

}  // namespace crewpair
