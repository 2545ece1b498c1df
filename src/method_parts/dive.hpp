#pragma once

#include <functional>
#include <optional>

#include "method_parts/column_generation.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// See ProximalSteps::set_least_step. A short proximal step lets the solution leave rows partly uncovered, and a dive
/// that follows such a solution strands legs. So a dive wants a far longer one than its root.
[[nodiscard]] double diving_proximal_step();

struct DiveSettings {
    /// The share of the open rows that a step fixes, if the nearly whole columns do not cover more.
    double share = 0.03;
    /// A larger share for the first step, which falls with the open rows: early steps are dear and easily mended.
    double first_share = 0;
    /// The share of the first rows that a step fixes at least. The last steps of a large dive have little left to lose.
    double least_step = 0;
    int iterations = 100;
    /// Empty for the fine level of what is open at each step, once few rows are left.
    std::optional<PricingLevel> level = std::nullopt;
    /// After a step, up to this many rounds of pricing follow while the duals keep moving.
    int patience = 4;
    /// They count as moving while a solve gains this many overhead_scale per row.
    double unrest = 2e-4;
    /// MasterProblem::integrality_bias at the start, in overhead_scale.
    double integrality_bias = 0;
    /// Scores are multiplied by a random factor up to one plus this.
    double noise = 0;
    /// If false, it gives up on rows that no column in use covers.
    bool must_cover = true;
    /// See QuotaReserve.
    bool reserves_quotas = false;
    /// Steps grow if the dive would otherwise take longer than this.
    double seconds = infinity;
    /// Called after each step.
    std::function<void()> on_step = [] {};

    /// The two for masters of thousands of rows.
    [[nodiscard]] static DiveSettings quick();
    [[nodiscard]] static DiveSettings careful();
};

struct DiveEffort {
    int steps = 0;
    bool hurried = false;
};

/// Fixes columns, adds them to `solution` and generates more, until no row is left that is worth covering or the
/// deadline passes.
DiveEffort dive(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution);

}  // namespace crewpair
