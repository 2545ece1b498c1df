#pragma once

#include "master/pdhg.hpp"
#include "master/stretch_view.hpp"

namespace crewpair {

/// A base's credit, a quota or a cut. For one solve each is a single limit, whose price has a range.
struct SideRow {
    Cost price = 0;
    Cost lowest_price = 0;
    Cost highest_price = 0;
    /// Infinite for no limit.
    double room = infinity;
    /// The amount that weighs as much in this row as one leg does in its own.
    double scale = 1;
    Cost proximal_step = 0;
};

/// A stretch as the first-order method takes it, with what turns its moves back into prices.
struct PosedStretch {
    PdhgProblem problem;
    /// The bases, and then the quotas.
    std::vector<SideRow> side_rows;
};

/// Steps are diagonal, after Pock and Chambolle, which converges for any positive weights on the columns. Unused
/// columns get less weight, which lengthens the dual steps.
[[nodiscard]] PosedStretch pose(const StretchView& view, int iterations);

}  // namespace crewpair
