#pragma once

#include <functional>
#include <vector>

#include "master/aggregated_master.hpp"
#include "method_parts/column_generation.hpp"
#include "method_parts/phases.hpp"

namespace crewpair {

struct AggregationSettings {
    /// If false, every leg keeps its own row: plain column generation.
    bool aggregate = true;
    bool surrogates = true;
    PhaseRule phases = PhaseRule::dynamic;
    double fractional_share = 0.3;
    /// The aggregated master has priority while its best new column is this many times as good as the best
    /// incompatible one.
    double priority_multiplier = 0.7;
    /// The objective has stalled if a round takes less than this share off it.
    double tolerance = 5e-5;
    /// Empty for the fine level.
    std::optional<PricingLevel> level = std::nullopt;
    /// Called after each round.
    std::function<void(const Partition&)> on_round = [](const Partition& /*partition*/) {};
};

struct AggregationStatistics {
    int rounds = 0;
    int surrogates = 0;
    int splits = 0;
    int reaggregations = 0;
    int rounds_with_priority = 0;
};

/// Column generation with dynamic constraint aggregation: boxes 2 to 7 of the paper's figure.
class Aggregation {
public:
    /// `links` makes the first partition, and may be empty.
    Aggregation(ColumnGeneration& generation, const AggregationSettings& settings, const std::vector<LegId>& links);

    /// Runs rounds until the phases are finished or ask for a branching decision, or `rounds` are done. It leaves no
    /// surrogates behind, so the solution is in original columns.
    Phases::Advice optimise(int rounds);
    /// For a master that a crash has brought near its optimum: rounds without phases, until one changes the value, and
    /// leaves to gain, less than the share `tolerance` of it. The basis is then of no further use.
    void polish(int rounds, double tolerance);
    /// Call after the master's scope has changed.
    void scope_changed();

    [[nodiscard]] AggregatedMaster& aggregated() { return aggregated_; }
    [[nodiscard]] const AggregationStatistics& statistics() const { return statistics_; }
    /// CLP did not finish a solve, so the master's solution is an older one.
    [[nodiscard]] bool failed() const { return failed_; }

private:
    bool solve_aggregated();
    /// Returns whether no combination of the pool prices below the threshold any more.
    bool use_incompatible_columns();
    void give_up_surrogates();
    void reaggregate();
    [[nodiscard]] Round price();

    ColumnGeneration& generation_;
    MasterProblem& master_;
    AggregationSettings settings_;
    AggregatedMaster aggregated_;
    Phases phases_;
    AggregationStatistics statistics_;
    LinearProgram::Method next_method_ = LinearProgram::Method::primal;
    /// The complementary problem gives way to pricing above this.
    Cost threshold_;
    bool uses_surrogates_;
    bool has_priority_ = false;
    bool failed_ = false;
};

}  // namespace crewpair
