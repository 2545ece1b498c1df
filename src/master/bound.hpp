#pragma once

#include <vector>

#include "decomposition/pricer.hpp"
#include "master/master_problem.hpp"

namespace crewpair {

/// A lower bound on every plan for the master's scope, from an exact round of pricing at its duals. A plan has at
/// most one pairing whose last operated leg is a given one, so each leg's largest shortfall is charged once.
[[nodiscard]] Cost lagrangian_bound(const MasterProblem& master, const std::vector<Shortfall>& shortfalls);

/// Lowers the master's duals, by little in all, until no column of its pool prices below zero. That costs less than
/// the shortfalls would: one dual that is too high makes a shortfall at every leg where a pairing through it can end.
void repair_duals(MasterProblem& master);

}  // namespace crewpair
