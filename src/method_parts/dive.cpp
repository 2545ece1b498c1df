#include "method_parts/dive.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/branching.hpp"
#include "method_parts/column_fixing.hpp"
#include "method_parts/quota_reserve.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// What all dives share.
struct DiveTuning {
    /// See DiveSettings::integrality_bias.
    double usual_bias = 0.0135;
    /// Under an integrality bias, so many solves come before the first step. It grows as the rows to the minus this.
    int biased_solves = 2;
    double bias_growth = 0.2;
    double largest_least_step = 0.3;
    /// On a larger master the fine level takes three times as long as the quick one, and the dive ends no better.
    int most_rows_priced_finely = 4000;
    /// Before the first step, if quotas are held back.
    int rounds_after_reserve = 6;
    /// See diving_proximal_step.
    double proximal_step = 2;
    /// The duals count as held while more than one in so many rows lacks cover.
    int rows_per_held_row = 500;
    /// A smaller master must come to rest as if it had so many rows.
    int fewest_restful_rows = 400;
    /// Of the last rows, which the simplex method solves.
    double fixing_threshold = 0.7;
    /// In a hurry: the time that is needed is taken so many times, and a step fixes this share at most.
    double time_margin = 1.5;
    double largest_step = 0.5;
};
CREWPAIR_TUNING(DiveTuning, diving, usual_bias, biased_solves, bias_growth, largest_least_step, most_rows_priced_finely,
                rounds_after_reserve, proximal_step, rows_per_held_row, fewest_restful_rows, fixing_threshold,
                time_margin, largest_step);

// The members are those of DiveSettings.
struct QuickDive {
    double share = 0.06;
    double first_share = 0.2;
    double least_step = 0.004;
    int iterations = 60;
    int patience = 3;
};
CREWPAIR_TUNING(QuickDive, quick_dive, share, first_share, least_step, iterations, patience);

struct CarefulDive {
    double share = DiveSettings().share;
    int iterations = 150;
    int patience = 2;
};
CREWPAIR_TUNING(CarefulDive, careful_dive, share, iterations, patience);

void settle(ColumnGeneration& generation, const DiveSettings& settings) {
    const MasterProblem& master = generation.master;
    const double restful =
        settings.unrest * overhead_scale(master.instance()) * std::max(master.row_count(), diving.fewest_restful_rows);
    if (generation.uses_simplex()) return;
    generation.solve(settings.iterations);
    for (int round = 0; round < settings.patience; ++round) {
        const bool held = master.proximal_steps.violated_rows() > master.row_count() / diving.rows_per_held_row;
        if (!held && master.proximal_steps.ascent() < restful) return;
        generation.price(settings.level.value_or(
            master.row_count() > diving.most_rows_priced_finely ? PricingLevel::quick : generation.fine_level()));
        generation.solve(settings.iterations);
    }
}

/// The last rows go to the aggregated master, clustered as the relaxation has them. Returns its nodes.
int finish_on_simplex(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution) {
    const BranchingResult rest = branch_and_price(generation, links_with_flow(generation.master, almost_fully),
                                                  {.surrogates = false, .phases = PhaseRule::none},
                                                  {.retrospective = settings.must_cover,
                                                   .fixing_threshold = diving.fixing_threshold / (1 + settings.noise),
                                                   .root_rounds = 2,
                                                   .noise = settings.noise});
    solution.insert(solution.end(), rest.solution.begin(), rest.solution.end());
    return rest.nodes;
}

}  // namespace

double diving_proximal_step() {
    return diving.proximal_step;
}

DiveSettings DiveSettings::quick() {
    return {.share = quick_dive.share,
            .first_share = quick_dive.first_share,
            .least_step = quick_dive.least_step,
            .iterations = quick_dive.iterations,
            .level = PricingLevel::quick,
            .patience = quick_dive.patience,
            .integrality_bias = diving.usual_bias};
}

DiveSettings DiveSettings::careful() {
    return {.share = careful_dive.share,
            .iterations = careful_dive.iterations,
            .patience = careful_dive.patience,
            .integrality_bias = diving.usual_bias};
}

DiveEffort dive(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution) {
    MasterProblem& master = generation.master;
    const Stopwatch watch;
    const Cost first_bias = settings.integrality_bias * overhead_scale(master.instance());
    master.integrality_bias = first_bias;
    for (int solve = 0; solve < diving.biased_solves && first_bias > 0 && !generation.uses_simplex(); ++solve)
        generation.solve(settings.iterations);
    std::optional<QuotaReserve> reserve;
    if (settings.reserves_quotas && !generation.uses_simplex() && !reserve.emplace(master).empty()) {
        reserve->hold(1);
        for (int round = 0; round < diving.rounds_after_reserve; ++round) {
            if (round > 0) generation.price(PricingLevel::quick);
            generation.solve(2 * settings.iterations);
        }
    }
    DiveEffort result;
    const double first_rows = master.row_count();
    double share = std::max(settings.share, settings.first_share);
    double seconds_per_row = 0;
    while (master.row_count() > 0 && !generation.context.must_stop()) {
        if (generation.uses_simplex()) {
            reserve.reset();
            master.integrality_bias = 0;
            result.steps += finish_on_simplex(generation, settings, solution);
            break;
        }
        const double started = watch.seconds();
        const int rows = master.row_count();
        master.integrality_bias = first_bias * std::pow(rows / first_rows, -diving.bias_growth);
        if (reserve) reserve->hold(rows / first_rows);
        if (fix_likeliest_columns(generation, share, settings.noise, solution)) {
            settle(generation, settings);
        } else {
            // Rows are left but no column is in use: they are short of columns, or cheaper left open.
            if (!settings.must_cover) break;
            if (generation.price(PricingLevel::exact).added == 0 && master.proximal_steps.violated_rows() == 0) break;
            generation.solve(settings.iterations);
        }
        ++result.steps;
        settings.on_step();
        // The rows shrink geometrically, so the steps to come take about as long as 1 / share of this one.
        seconds_per_row += ((watch.seconds() - started) / rows - seconds_per_row) / std::min(result.steps, 4);
        const double needed = diving.time_margin * seconds_per_row * master.row_count() /
                              std::max(settings.seconds - watch.seconds(), 1e-3);
        const double open = std::max(1, master.row_count()) / first_rows;
        const double planned = std::max({settings.share, settings.first_share * open,
                                         std::min(diving.largest_least_step, settings.least_step / open)});
        share = std::max(planned, std::min(needed, diving.largest_step));
        result.hurried = result.hurried || share > planned;
    }
    return result;
}

}  // namespace crewpair
