#include "solve/dive.hpp"

#include <algorithm>
#include <cmath>

#include "solve/branching.hpp"
#include "solve/quota_reserve.hpp"
#include "solve/rounding.hpp"

namespace crewpair {
namespace {

/// How a dive ranks the columns that it may fix, beyond their values.
struct FixingWeights {
    /// Long columns get a lead, as short ones fill gaps best.
    double per_leg = 0.06;
    /// So do columns with a leg that is hard to cover, while there are still ways to make room for them.
    double hard_leg = 0.3;
};
constexpr FixingWeights weights;

/// A column with a value above this is fixed whatever the step's share.
constexpr double nearly_whole = 0.95;
/// One with a deadhead waits until its value is this, as a needless deadhead soon calls for a second.
constexpr double least_value_with_deadhead = 0.7;

/// Under an attraction, so many solves come before the first step. It grows as the rows to the minus this.
constexpr int attracted_solves = 2;
constexpr double attraction_growth = 0.2;
constexpr double largest_least_step = 0.3;

/// On a larger master the fine level takes three times as long as the quick one, and the dive ends no better.
constexpr int most_rows_priced_finely = 4000;

double score(const MasterProblem& master, int column) {
    const Instance& instance = master.instance();
    const Cost scale = overhead_scale(instance);
    const Cost usual_rate = usual_dual_rate(instance) + master.duals.bases[master.pool[column].base];
    const auto steps = master.pool.steps(column);
    double hardness = 0;
    for (const Step step : steps) {
        if (master.row_of(step) < 0) continue;
        const Cost premium = master.duals.legs[step.leg()] - usual_rate * instance.legs[step.leg()].duration();
        hardness = std::max(hardness, std::min(1.0, std::abs(premium) / (2 * scale)));
    }
    return std::min(master.pool.value(column), 1.0) *
           (1 + weights.per_leg * static_cast<double>(steps.size()) + weights.hard_leg * hardness);
}

/// Whether the column would take a quota past its limit, though the LP finds that not worth the price.
bool overdraws_a_quota(const MasterProblem& master, int column) {
    return std::ranges::any_of(master.pool.quotas(column), [&](const QuotaUse& use) {
        return use.amount > master.scope.quota_room[use.quota] &&
               master.duals.quotas[use.quota] < master.quota_price(use.quota);
    });
}

/// Returns whether there was a column to fix.
bool fix_columns(ColumnGeneration& generation, double share, double noise, Solution& solution) {
    constexpr double in_use = 1e-3;
    MasterProblem& master = generation.master;
    std::vector<std::pair<double, int>> ranked;
    for (int column = 0; column < master.pool.size(); ++column) {
        if (master.pool.value(column) < in_use) continue;
        ranked.emplace_back(-score(master, column) * (1 + noise * generation.random.unit()), column);
    }
    std::sort(ranked.begin(), ranked.end());
    double quota = share * master.row_count();
    const std::size_t fixed_before = solution.size();
    for (const auto& [rank, index] : ranked) {
        if ((quota <= 0 && master.pool.value(index) < nearly_whole) || !master.admits(master.pool.steps(index)))
            continue;
        const bool is_rash = master.pool.value(index) < least_value_with_deadhead &&
                             !std::ranges::all_of(master.pool.steps(index), &Step::operated);
        if (solution.size() > fixed_before && (is_rash || overdraws_a_quota(master, index))) continue;
        solution.push_back(master.pool.column(index));
        master.fix(solution.back());
        quota -= operated_legs(solution.back());
    }
    const std::vector<Column> rescuers = columns_for_stranded_rows(generation.context.appraiser(), master);
    master.scope_changed();
    master.add(rescuers);
    return !ranked.empty();
}

void settle(ColumnGeneration& generation, const DiveSettings& settings) {
    const MasterProblem& master = generation.master;
    const double restful = settings.unrest * overhead_scale(master.instance()) * std::max(master.row_count(), 400);
    if (generation.uses_simplex()) return;
    generation.solve(settings.iterations);
    for (int round = 0; round < settings.patience; ++round) {
        const bool held = master.strides.held_back() > master.row_count() / 500;
        if (!held && master.strides.ascent() < restful) return;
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

DiveEffort dive(ColumnGeneration& generation, const DiveSettings& settings, Solution& solution) {
    MasterProblem& master = generation.master;
    const Stopwatch watch;
    const Cost first_attraction = settings.attraction * overhead_scale(master.instance());
    master.attraction = first_attraction;
    for (int solve = 0; solve < attracted_solves && first_attraction > 0 && !generation.uses_simplex(); ++solve)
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
            master.attraction = 0;
            result.steps += finish_on_simplex(generation, settings, solution);
            break;
        }
        const double started = watch.seconds();
        const int rows = master.row_count();
        master.attraction = first_attraction * std::pow(rows / first_rows, -attraction_growth);
        if (reserve) reserve->hold(rows / first_rows);
        if (fix_columns(generation, share, settings.noise, solution)) {
            settle(generation, settings);
        } else {
            // Rows are left but no column is in use: they are short of columns, or cheaper left open.
            if (!settings.must_cover) break;
            if (generation.price(PricingLevel::exact).added == 0 && master.strides.held_back() == 0) break;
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
