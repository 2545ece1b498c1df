#pragma once

#include <functional>

#include "master/master_problem.hpp"

namespace crewpair {

/// Lowers the master's duals, by little in all, until no column of its pool prices below zero. That costs less than
/// the shortfalls would: one dual that is too high makes a shortfall at every leg where a pairing through it can end.
/// The `rebate` is taken off a column's cost.
void repair_duals(MasterProblem& master, const std::function<Cost(const ColumnPool&, int column)>& rebate = {});

}  // namespace crewpair
