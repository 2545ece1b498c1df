#include "method_parts/aggregation.hpp"

#include <algorithm>
#include <cmath>

#include "master/complementary_problem.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// Where the rising threshold ends: zero, within CLP's tolerances.
constexpr Cost last_threshold = -1e-6;
/// Of dynamic constraint aggregation.
struct AggregationTuning {
    /// Where it begins, and T1 too, in units of the overhead scale.
    double first_threshold = -0.1;
    /// Between two rounds of pricing: solves of the complementary problem, and rows for each combination that one may
    /// give.
    int most_passes = 2;
    int rows_per_combination = 50;
    /// A partial complementary problem has a stretch of up to so many legs.
    int rows_per_stretch = 2500;
    /// Surrogates are tailing off when a batch of them takes less than this share off the objective.
    double tailing_share = 5e-5;
    /// Re-aggregation must shrink the master to this share of its rows, to be worth the pivots.
    double worthwhile_shrink = 0.7;
    /// The threshold is multiplied by the first after a round that found columns, and else by the second.
    double threshold_decay = 0.8;
    double idle_threshold_decay = 0.05;
};
CREWPAIR_TUNING(AggregationTuning, aggregating, first_threshold, most_passes, rows_per_combination, rows_per_stretch,
                tailing_share, worthwhile_shrink, threshold_decay, idle_threshold_decay);

}  // namespace

Aggregation::Aggregation(ColumnGeneration& generation, const AggregationSettings& settings,
                         const std::vector<LegId>& links)
    : generation_(generation),
      master_(generation.master),
      settings_(settings),
      aggregated_(master_, settings.aggregate ? Partition(master_.scope, links) : Partition(master_.scope)),
      phases_(settings.phases, aggregating.first_threshold * overhead_scale(master_.instance()),
              settings.fractional_share),
      threshold_(aggregating.first_threshold * overhead_scale(master_.instance())),
      uses_surrogates_(settings.aggregate && settings.surrogates) {
    // A pivot takes time in proportion to the columns.
    generation.pool_columns_per_row = 2.5;
    generation.settings.columns_per_row = 0.2;
}

void Aggregation::scope_changed() {
    aggregated_.partition = Partition(master_.scope, aggregated_.partition.links());
    aggregated_.recentre();
    next_method_ = LinearProgram::Method::dual;
    has_priority_ = false;
}

bool Aggregation::solve_aggregated() {
    WorkInterrupt interrupt = generation_.context.interrupt();
    failed_ = failed_ || !aggregated_.solve(next_method_, interrupt);
    next_method_ = LinearProgram::Method::primal;
    return !failed_;
}

bool Aggregation::use_incompatible_columns() {
    WorkInterrupt interrupt = generation_.context.interrupt();
    for (int pass = 0;; ++pass) {
        // The last pass is only for the duals.
        const int most =
            pass == aggregating.most_passes ? 0 : 1 + master_.row_count() / aggregating.rows_per_combination;
        const int stretches = (master_.row_count() + aggregating.rows_per_stretch - 1) / aggregating.rows_per_stretch;
        ComplementaryResult found;
        if (most > 0 && stretches > 1) {
            found.improving = solve_partial_problems(aggregated_, stretches, threshold_, most,
                                                     generation_.context.workforce, generation_.context.deadline);
        }
        if (found.improving.empty()) found = solve_complementary(aggregated_, threshold_, most, interrupt);
        if (found.improving.empty()) return found.solved && found.least_reduced_cost >= threshold_;
        for (Combination& combination : found.improving) {
            if (uses_surrogates_) {
                aggregated_.surrogates.push_back(std::move(combination));
                ++statistics_.surrogates;
            } else {
                aggregated_.split_for(combination);
                ++statistics_.splits;
            }
        }
        const Cost before = master_.value;
        if (!solve_aggregated()) return false;
        const bool tails_off = before - master_.value <= aggregating.tailing_share * std::abs(before);
        if (uses_surrogates_ && tails_off) give_up_surrogates();
    }
}

void Aggregation::give_up_surrogates() {
    uses_surrogates_ = false;
    if (aggregated_.surrogates.empty()) return;
    aggregated_.dissolve_surrogates();
    solve_aggregated();
}

/// Joins the legs that the solution always flies together, if that removes many rows.
void Aggregation::reaggregate() {
    Partition coarser(master_.scope, links_with_flow(master_, 1 - 1e-7));
    for (int column = 0; column < master_.pool.size(); ++column) {
        if (master_.pool.value(column) > 0) coarser.split_for(master_.pool.steps(column));
    }
    if (coarser.cluster_count(master_) > aggregating.worthwhile_shrink * aggregated_.partition.cluster_count(master_))
        return;
    aggregated_.partition = std::move(coarser);
    ++statistics_.reaggregations;
    solve_aggregated();
}

Round Aggregation::price() {
    PricingSettings& settings = generation_.settings;
    const std::optional<int> k = phases_.k();
    settings.cluster_next = k ? aggregated_.partition.links() : std::vector<LegId>();
    settings.max_incompatibility = k.value_or(0);
    generation_.may_purge = aggregated_.surrogates.empty() && aggregated_.risky.decisions.empty();
    Round round = generation_.price(settings_.level.value_or(generation_.fine_level()));
    settings.cluster_next.clear();
    generation_.may_purge = true;

    Cost compatible = 0;
    Cost incompatible = 0;
    for (int column = master_.pool.size() - round.added; column < master_.pool.size(); ++column) {
        Cost& least = aggregated_.partition.is_compatible(master_.pool.steps(column)) ? compatible : incompatible;
        least = std::min(least, master_.reduced_cost(column));
    }
    has_priority_ = compatible < settings_.priority_multiplier * incompatible;
    statistics_.rounds_with_priority += has_priority_ ? 1 : 0;
    return round;
}

void Aggregation::polish(int rounds, double tolerance) {
    if (!solve_aggregated()) return;
    for (int round = 0; round < rounds && !failed_ && !generation_.context.must_stop(); ++round) {
        const Cost before = master_.value;
        use_incompatible_columns();
        generation_.may_purge = false;
        const Round found = generation_.price(generation_.fine_level());
        generation_.may_purge = true;
        ++statistics_.rounds;
        settings_.on_round(aggregated_.partition);
        if (std::max(found.infeasibility, std::abs(before - master_.value)) < tolerance * std::abs(before)) break;
        solve_aggregated();
    }
    aggregated_.dissolve_surrogates();
}

Phases::Advice Aggregation::optimise(int rounds) {
    Phases::Advice advice = Phases::Advice::go_on;
    if (master_.row_count() == 0) master_.value = 0;
    if (master_.row_count() == 0 || !solve_aggregated()) return Phases::Advice::finished;
    int slow_rounds = 0;
    for (int round = 0; round < rounds && advice == Phases::Advice::go_on && !failed_; ++round) {
        const Cost before = master_.value;
        const bool pool_is_used_up = !settings_.aggregate || (!has_priority_ && use_incompatible_columns());
        const Round found = price();
        aggregated_.recentre();
        const bool in_box = master_.proximal_steps.violated_rows() == 0;
        const bool is_optimal =
            found.added == 0 && in_box && pool_is_used_up && (!settings_.aggregate || threshold_ == last_threshold);
        if (found.added > 0 || !in_box) solve_aggregated();
        if (settings_.aggregate && !failed_ && aggregated_.surrogates.empty() && master_.value < before) reaggregate();
        // With nothing left above it, the threshold rises faster.
        threshold_ = std::min(threshold_ * (found.added == 0 && pool_is_used_up ? aggregating.idle_threshold_decay
                                                                                : aggregating.threshold_decay),
                              last_threshold);
        ++statistics_.rounds;

        const bool is_slow = master_.proximal_steps.violated_rows() <= master_.row_count() / 50 &&
                             std::abs(before - master_.value) < settings_.tolerance * std::abs(before);
        slow_rounds = is_slow ? slow_rounds + 1 : 0;
        const std::optional<int> k = phases_.k();
        // A phase that finds nothing is over even if the box binds: its columns may be too few to cover all rows.
        const bool stalled = is_optimal || slow_rounds >= (k ? 1 : 2) || (k && found.added == 0 && !has_priority_);
        advice =
            phases_.observe({found.least_reduced_cost, master_.fractional_columns(), master_.row_count(), stalled});
        if (advice == Phases::Advice::finished && !in_box && !is_slow) advice = Phases::Advice::go_on;
        if (phases_.k() != k) slow_rounds = 0;
        if (generation_.context.must_stop()) break;
        settings_.on_round(aggregated_.partition);
    }
    give_up_surrogates();
    return advice;
}

}  // namespace crewpair
