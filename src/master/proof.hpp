#pragma once

#include <vector>

#include "decomposition/pricer.hpp"
#include "master/master_problem.hpp"

namespace crewpair {

/// Why no plan for a whole instance costs less than `bound`. docs/proof.md has the argument.
struct Proof {
    /// Of the legs, the bases, the quotas and then the cuts.
    Duals prices;
    std::vector<Cut> cuts;
    /// By leg: no pairing that has it as its last operated leg prices further below zero.
    std::vector<Cost> shortfalls;
    /// The legs that no pairing operates.
    std::vector<LegId> uncoverable;
    /// The priced_bound(); or more, if a search has found no cheaper plan among the pairings that could be in one.
    Cost bound = 0;
};

/// From an exact round of pricing at the duals of a master for the whole instance.
[[nodiscard]] Proof proof_at(const MasterProblem& master, const std::vector<Shortfall>& shortfalls);

/// Needs no pricing, as every pairing is paid for the block time that it operates and no cost is negative. It leaves
/// all of the avoidable cost as the gap.
[[nodiscard]] Proof proof_by_block_pay(const MasterProblem& master);

/// A master with the proof's rows, cuts and prices, and no columns.
[[nodiscard]] MasterProblem master_of(const Instance& instance, const Proof& proof);

/// What every plan pays beside the objective of such a master: for uncoverable legs and for locked pairings.
[[nodiscard]] Cost settled_cost(const MasterProblem& master);

/// What follows from the prices and the shortfalls alone, rounded downwards. It may be negative.
[[nodiscard]] Cost priced_bound(const Instance& instance, const Proof& proof);

}  // namespace crewpair
