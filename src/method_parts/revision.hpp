#pragma once

#include <algorithm>
#include <vector>

#include "method_parts/aggregation.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// From here on the value of a column, or the flow of an arc, counts as one.
inline constexpr double whole_value = 1 - 1e-6;

/// Fixes a column, which ends the fixed arcs from its legs, and adds it to `solution`.
void fix_in_branching(MasterProblem& master, Column column, Solution& solution);

/// Retrospective branching: remembers the risky decisions, and takes back those that the LP likes least.
class Revision {
public:
    /// The master must be at its root, and outlive it.
    explicit Revision(MasterProblem& master) : master_(master), root_states_(master.scope.legs) {}

    /// Its columns come back for the legs that a revision frees.
    void keep_root_pool() { root_pool_ = master_.pool; }
    /// `column` is empty for an arc.
    void note_risky(const Decision& decision, Column column = {}) { risky_.push_back({decision, std::move(column)}); }
    [[nodiscard]] bool has_risky_decisions() const { return !risky_.empty(); }
    [[nodiscard]] bool was_ejected(const Decision& decision) const {
        return std::find(ejected_.begin(), ejected_.end(), decision) != ejected_.end();
    }
    [[nodiscard]] int ejected_count() const { return static_cast<int>(ejected_.size()); }

    /// Frees the risky decisions under a constraint that most of them stay, so that the LP chooses in so many rounds
    /// which to eject. `solution` has the fixed columns. False if no such decision still stands.
    [[nodiscard]] bool revise(Aggregation& aggregation, int rounds, Solution& solution);

private:
    struct Risky {
        Decision decision;
        Column column;
    };

    [[nodiscard]] double value_of(const Decision& decision) const;
    void release(const Risky& risky, Solution& solution);
    void impose(const Risky& risky, Solution& solution);

    MasterProblem& master_;
    std::vector<LegState> root_states_;
    ColumnPool root_pool_;
    std::vector<Risky> risky_;
    std::vector<Decision> ejected_;
};

}  // namespace crewpair
