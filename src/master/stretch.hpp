#pragma once

#include <vector>

#include "master/master_problem.hpp"
#include "master/team.hpp"

namespace crewpair {

/// Consecutive legs. A stretch holds the columns that begin with them.
struct Stretch {
    LegId begin = 0;
    LegId end = 0;
    RowWindow window;

    [[nodiscard]] static Stretch whole(const MasterProblem& master);
};

/// Cuts a stretch into `count` that hold about as many columns each.
[[nodiscard]] std::vector<Stretch> split(const MasterProblem& master, const Stretch& whole, int count);

/// The stretch from `begin` to `end` within another.
[[nodiscard]] Stretch part_of(const MasterProblem& master, const Stretch& whole, LegId begin, LegId end);

[[nodiscard]] std::vector<RowWindow> windows_of(const std::vector<Stretch>& stretches);

/// What one member of a team has of a master during a first-order solve.
struct StretchView {
    StretchView(const MasterProblem& problem, const Stretch& stretch, Team& own_team);

    /// The position of a step's leg in the window, or a negative number if the step covers no row.
    [[nodiscard]] int row_of(Step step) const { return master.row_of(step) - window.begin; }
    [[nodiscard]] Cost reduced_cost(int column) const {
        const ColumnPool& pool = master.pool;
        return duals.reduced_cost(pool[column].cost, pool[column].base, pool[column].credit, pool.steps(column),
                                  pool.quotas(column));
    }

    const MasterProblem& master;
    Team& team;
    RowWindow window;
    /// The legs of the window's rows.
    std::span<const LegId> legs;
    /// The stretch's columns in the pool, by their first legs.
    std::vector<int> columns;
    /// Those with a value, in the pool's order.
    std::vector<int> in_use;
    /// By base: what the whole team's columns in use credit it with.
    std::vector<double> credit;
    /// The master's at first. The member keeps those of its window up to date.
    Duals duals;
};

}  // namespace crewpair
