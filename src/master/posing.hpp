#pragma once

#include "master/pdhg.hpp"
#include "master/soft_rows.hpp"
#include "master/stretch.hpp"

namespace crewpair {

/// A stretch as the first-order method takes it, with what turns its moves back into prices.
struct PosedStretch {
    PdhgProblem problem;
    /// By base.
    std::vector<PriceRange> ranges;
    /// The minutes of credit, and the amount of each quota, that weigh as much in their rows as one leg does.
    double credit_scale = 1;
    std::vector<double> quota_scales;
};

/// Steps are diagonal, after Pock and Chambolle, which converges for any positive weights on the columns. Unused
/// columns get less weight, which lengthens the dual steps.
[[nodiscard]] PosedStretch pose(const StretchView& view, int iterations);

}  // namespace crewpair
