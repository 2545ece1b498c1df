#pragma once

#include <span>

#include "master/master_problem.hpp"

namespace crewpair {

/// Lowers the master's duals, by little in all, until no column of its pool prices below zero. That costs less than
/// the shortfalls would: one dual that is too high makes a shortfall at every leg where a pairing through it can end.
/// `rebates` are taken off the columns' costs, unless there are none.
void repair_duals(MasterProblem& master, std::span<const Cost> rebates = {});

}  // namespace crewpair
