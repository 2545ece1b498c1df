#include "method_parts/dive.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/branching.hpp"
#include "method_parts/column_fixing.hpp"
#include "method_parts/quota_reserve.hpp"

namespace crewpair {
namespace {

constexpr double usual_bias = 0.0135;
/// Under an integrality bias, so many solves come before the first step. It grows as the rows to the minus this.
constexpr int biased_solves = 2;
constexpr double bias_growth = 0.2;
constexpr double largest_least_step = 0.3;

/// On a larger master the fine level takes three times as long as the quick one, and the dive ends no better.
constexpr int most_rows_priced_finely = 4000;

void settle(ColumnGeneration& generation, const DiveSettings& settings) {
    const MasterProblem& master = generation.master;
    const double restful = settings.unrest * overhead_scale(master.instance()) * std::max(master.row_count(), 400);
    if (generation.uses_simplex()) return;
    generation.solve(settings.iterations);
    for (int round = 0; round < settings.patience; ++round) {
        const bool held = master.proximal_steps.violated_rows() > master.row_count() / 500;
        if (!held && master.proximal_steps.ascent() < restful) return;
        generation.price(settings.level.value_or(
            master.row_count() > most_rows_priced_finely ? PricingLevel::quick : generation.fine_level()));
        generation.solve(settings.iterations);
    }
}

/// The last rows go to the aggregated master, clustered as the relaxation has them. Returns its nodes.
int finish_on_simplex(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution) {
    const BranchingResult rest = branch_and_price(generation, links_with_flow(generation.master, almost_fully),
                                                  {.surrogates = false, .phases = PhaseRule::none},
                                                  {.retrospective = settings.must_cover,
                                                   .fixing_threshold = 0.7 / (1 + settings.noise),
                                                   .root_rounds = 2,
                                                   .noise = settings.noise});
    solution.insert(solution.end(), rest.solution.begin(), rest.solution.end());
    return rest.nodes;
}

}  // namespace

DiveSettings DiveSettings::quick() {
    return {.share = 0.06,
            .first_share = 0.2,
            .least_step = 0.004,
            .iterations = 60,
            .level = PricingLevel::quick,
            .patience = 3,
            .integrality_bias = usual_bias};
}

DiveSettings DiveSettings::careful() {
    return {.iterations = 150, .patience = 2, .integrality_bias = usual_bias};
}

DiveEffort dive(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution) {
    MasterProblem& master = generation.master;
    const Stopwatch watch;
    const Cost first_bias = settings.integrality_bias * overhead_scale(master.instance());
    master.integrality_bias = first_bias;
    for (int solve = 0; solve < biased_solves && first_bias > 0 && !generation.uses_simplex(); ++solve)
        generation.solve(settings.iterations);
    std::optional<QuotaReserve> reserve;
    if (settings.reserves_quotas && !generation.uses_simplex() && !reserve.emplace(master).empty()) {
        reserve->hold(1);
        constexpr int rounds_to_settle = 6;
        for (int round = 0; round < rounds_to_settle; ++round) {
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
        master.integrality_bias = first_bias * std::pow(rows / first_rows, -bias_growth);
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
        const double needed =
            1.5 * seconds_per_row * master.row_count() / std::max(settings.seconds - watch.seconds(), 1e-3);
        const double open = std::max(1, master.row_count()) / first_rows;
        const double planned = std::max(
            {settings.share, settings.first_share * open, std::min(largest_least_step, settings.least_step / open)});
        share = std::max(planned, std::min(needed, 0.5));
        result.hurried = result.hurried || share > planned;
    }
    return result;
}

}  // namespace crewpair
