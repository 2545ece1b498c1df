#pragma once

#include <optional>
#include <vector>

#include "master/master_problem.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

struct IntegerSolution {
    /// The pool's columns in the cheapest plan found. Empty if none was under the cutoff.
    std::optional<std::vector<int>> columns;
    /// In the terms of the master's LP: that plan's cost, or else the cutoff.
    Cost value = 0;
    /// Whether the pool has no cheaper plan.
    bool is_optimal = false;
};

/// When the search gives up.
struct IntegerEffort {
    int nodes = 0;
    /// In one LP. Only one that cycles needs so many.
    int pivots = 10'000'000;
};

/// Solves the master in whole numbers over its pool, by CBC's branch and bound. It looks only at plans under `cutoff`.
[[nodiscard]] IntegerSolution solve_in_integers(const MasterProblem& master, Cost cutoff, IntegerEffort effort,
                                                Interrupt& interrupt);

}  // namespace crewpair
