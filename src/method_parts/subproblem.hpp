#pragma once

#include <functional>

#include "method_parts/column_generation.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// Rounds of column generation, and when they end.
struct Convergence {
    PricingLevel level = PricingLevel::quick;
    int rounds = 1;
    /// The value seems within this share of the LP's. It is asked after each round.
    std::function<double()> tolerance = [] { return 0.0; };
    /// Called after each round, with the share of the way that seems done. They end if it returns false.
    std::function<bool(double)> goes_on = [](double /*share_done*/) { return true; };
};

struct DiveSettings {
    /// Rounds of annealing before anything is fixed.
    int rounds = 0;
    /// The share of the open rows that a step fixes, if the nearly whole columns do not cover more.
    double share = 0.06;
    /// Of the solve after each step.
    int iterations = 100;
    /// In overhead_scale. A short one lets the solution leave rows partly uncovered, and following that strands legs.
    double proximal_step = 2;
    /// What the arcs of an earlier plan earn throughout.
    std::vector<Arc> loyalty = {};
    /// Scores are multiplied by a random factor up to one plus this.
    double noise = 0;
    /// If false, it gives up on rows that no column in use covers.
    bool must_cover = true;
    /// It hurries if it would otherwise take longer than this.
    double seconds = infinity;
    /// Called after each round and each step, with the share of the way that seems done.
    std::function<void(double)> on_step = [](double /*share_done*/) {};
};

struct DiveEffort {
    int steps = 0;
    bool hurried = false;
};

/// Some legs to cover within some limits: the month, a window of it, or a neighbourhood of a plan. Its master says
/// which, and the workforce of its context says on which cores it is solved.
class Subproblem {
public:
    explicit Subproblem(ColumnGeneration columns) : generation(std::move(columns)), master(generation.master) {}

    /// One solve, as converge() makes them.
    void solve();
    /// Brings the master near its LP optimum.
    void converge(const Convergence& goal);
    /// Anneals the solution and then fixes its columns, until no row is left that is worth covering or the deadline
    /// passes. Only the leader of a team has the outcome.
    DiveEffort make_whole(const DiveSettings& settings);

    /// About how far the LP value may lie from the master's, by the last round of converge().
    [[nodiscard]] Cost unsettled() const;

    /// For letters: what it has learnt, but for its master and for a dive.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(generation, keeps_steps_short, infeasibility_);
    }

    ColumnGeneration generation;
    MasterProblem& master;
    /// The columns that have left the master for the plan.
    Solution fixed;
    /// So far. A dive that is resumed goes on from there.
    int rounds_annealed = 0;
    /// Short proximal steps leave the value too low by about a thousandth. But they keep the duals smooth, which on a
    /// dense network makes exact pricing far quicker.
    bool keeps_steps_short = false;

private:
    Cost infeasibility_ = 0;
};

/// For all peers, of which the first has the master's columns, before and after. If the master is large they spread it
/// and all do the work. Otherwise the first leads.
void work_as_team(Workforce& workforce, MasterProblem& master, const std::function<void()>& work);

}  // namespace crewpair
