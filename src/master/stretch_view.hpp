#pragma once

#include <vector>

#include "master/fixed_point.hpp"
#include "master/master_problem.hpp"
#include "master/stretch_team.hpp"

namespace crewpair {

/// What one member of a team has of a master during a first-order solve. Its pool is in order of time.
struct StretchView {
    StretchView(MasterProblem& problem, const StretchTeam& own_team);

    /// The position of a step's leg in the window, or a negative number if the step covers no row.
    [[nodiscard]] int row_of(Step step) const { return master.row_of(step) - window.begin; }

    const MasterProblem& master;
    const StretchTeam& team;
    RowWindow window;
    /// The legs of the window's rows.
    std::span<const LegId> legs;
    /// The columns with a value.
    std::vector<int> in_use;
    /// By base: what the whole team's columns in use credit it with.
    std::vector<double> credit;
    /// The master's. The member keeps those of its window up to date.
    Duals& duals;
};

}  // namespace crewpair
