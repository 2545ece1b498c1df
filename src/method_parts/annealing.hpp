#pragma once

#include <vector>

#include "master/master_problem.hpp"

namespace crewpair {

/// How much of the master's solution takes each arc that operates a leg; see ArcTable::merged.
[[nodiscard]] std::vector<Arc> flows_of(const MasterProblem& master);

/// Draws a fractional solution towards a whole one, without fixing anything. Each arc earns in proportion to its
/// own flow, and the more the longer its legs have been undecided. Pricing sees that too, so it joins the arcs
/// that are winning into new pairings.
class Annealing {
public:
    /// The `loyalty` is earned on top, whatever the flows.
    Annealing(MasterProblem& master, std::vector<Arc> loyalty);

    /// Renews the master's attraction from its solution. So many calls take a leg that stays undecided from the weakest
    /// pull to the strongest. Returns how many arcs are undecided.
    int reinforce(int rounds);
    /// Takes the attraction away.
    void release() { attract({}, flows_of(master_)); }

private:
    void attract(ArcTable attraction, std::span<const Arc> flows);

    MasterProblem& master_;
    std::vector<Arc> loyalty_;
    /// By leg.
    std::vector<Cost> pulls_;
};

}  // namespace crewpair
