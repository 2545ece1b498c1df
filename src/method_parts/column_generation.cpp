#include "method_parts/column_generation.hpp"

#include <algorithm>
#include <cmath>

#include "master/aggregated_master.hpp"
#include "method_parts/surplus.hpp"
#include "platform/time_sheet.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// By how much each method may leave a row covered more than once, without meaning to.
constexpr double simplex_noise = 1e-6;
constexpr double first_order_noise = 0.05;

/// Of every master.
struct GenerationTuning {
    /// Purging in batches saves most of the passes over the pool.
    double purge_slack = 1.15;
    /// See ColumnGeneration::fine_level.
    double thin_legs_per_day = 100;
    /// In labels: what a nonzero takes in a first-order iteration, and a row in each round beside its labels.
    double work_per_nonzero = 0.02;
    double work_per_row = 40;
};
CREWPAIR_TUNING(GenerationTuning, generating, purge_slack, thin_legs_per_day, work_per_nonzero, work_per_row);

struct SamplingSettings {
    int fewest_rows = 1000;
    /// Times the root of the number of bases, and twice that where no leg has a twin.
    double sweeps = 1.1;
    /// In overhead_scale: the allowances for disjoint columns, at the quick level and at the others.
    double quick_allowance = 0.135;
    double fine_allowance = 0.0225;
    /// That of copies, and what comes on top if every row lacks cover.
    double copy_allowance = 0.045;
    double unsettled_allowance = 0.9;
    /// Duals are smoothed while more than this share of the rows lack cover. But not for long: where twins differ in
    /// earnest, it is smoothing that keeps them so.
    double smoothed_above = 0.02;
    int most_smoothings = 12;
    /// A round lasts twice as long if it has a few tasks more than there are cores.
    double tasks_by_width = 0.8;
    int width_per_copier = 20;
};
CREWPAIR_TUNING(SamplingSettings, sampled, fewest_rows, sweeps, quick_allowance, fine_allowance, copy_allowance,
                unsettled_allowance, smoothed_above, most_smoothings, tasks_by_width, width_per_copier);

/// For the leader of the master's team: the columns that price below zero, with that as their value.
ColumnPool gather_violated(MasterProblem& master, PricingResult& result) {
    const Booking booking(Activity::pool);
    ColumnPool violated;
    for (std::vector<Column>* columns : {&result.columns, &result.copies}) {
        for (Column& column : *columns) {
            if (!master.scope.cuts.empty()) master.note_cuts(column);
            const Cost reduced_cost = master.reduced_cost(column);
            if (reduced_cost < 0 && master.admits(column.pairing.steps)) violated.add(column, reduced_cost);
        }
    }
    return master.team().size() == 1 ? violated
                                     : master.stretches.gather(violated, [](int /*column*/) { return true; });
}

void sort_by_fingerprint(std::vector<Column>& columns) {
    const Booking booking(Activity::pool);
    std::vector<std::pair<std::uint64_t, Column*>> keys;
    keys.reserve(columns.size());
    for (Column& column : columns) keys.emplace_back(fingerprint_of(column.pairing), &column);
    std::ranges::sort(keys);
    std::vector<Column> sorted;
    sorted.reserve(columns.size());
    for (const auto& [fingerprint, column] : keys) sorted.push_back(std::move(*column));
    columns = std::move(sorted);
}

void measure_infeasibility(MasterProblem& master, PricingResult& result, Round& round) {
    const ColumnPool violated = gather_violated(master, result);
    std::vector<std::tuple<Cost, std::uint64_t, int>> ranked(violated.size());
    for (int column = 0; column < violated.size(); ++column)
        ranked[column] = {violated.value(column), violated[column].fingerprint, column};
    std::sort(ranked.begin(), ranked.end());
    std::vector<bool> taken(master.rows().size());
    std::array<Cost, 2> measures{};
    auto& [sum, least] = measures;
    for (const auto& [reduced_cost, fingerprint, column] : ranked) {
        const auto is_taken = [&](Step step) { return master.row_of(step) >= 0 && taken[master.row_of(step)]; };
        if (std::ranges::any_of(violated.steps(column), is_taken)) continue;
        for (const Step step : violated.steps(column)) {
            if (master.row_of(step) >= 0) taken[master.row_of(step)] = true;
        }
        sum -= reduced_cost;
        least = std::min(least, reduced_cost);
    }
    const std::string agreed = master.team().broadcast(bytes_of(std::span(measures.data(), measures.size())));
    round.infeasibility = value_at<Cost>(agreed, 0);
    round.least_reduced_cost = value_at<Cost>(agreed, 1);
}

}  // namespace

ColumnGeneration::ColumnGeneration(const Context& shared, MasterProblem& problem, std::uint64_t seed)
    : context(shared), master(problem), random(seed) {
    settings.days_per_task = context.days_per_task;
}

Round ColumnGeneration::price(PricingLevel level, Focus focus) {
    settings.level = level;
    settings.seed = random.next();
    const bool is_heuristic = level != PricingLevel::exact;
    settings.deadheads = is_heuristic ? choose_deadheads(master, focus, random) : std::vector<std::uint8_t>();
    const bool is_sample = is_heuristic && focus == Focus::narrow && samples();
    settings.sampling = is_sample ? std::optional(choose_sample(level)) : std::nullopt;
    has_sampled_ = has_sampled_ || is_sample;
    const bool copies = is_heuristic && has_sampled_;
    const int parts = master.stretches.is_spread() ? 1 + context.width / sampled.width_per_copier : 1;
    const auto originals = copies ? Twins::choose_originals(master, settings.seed, parts) : Twins::Originals();
    Round round;
    round.fees_raised = tend_pool();
    const auto make_copies = [&] { return copies ? copy_to_twins(originals) : std::vector<Column>(); };
    PricingResult result = context.workforce.price_for(
        master.stretches, {master.scope, master.duals, settings, originals.copiers, make_copies}, context.deadline);
    work += static_cast<double>(result.labels) + generating.work_per_row * master.row_count();
    const std::vector<Cost> asked = result.dual_reductions.empty() ? std::vector<Cost>() : master.duals.legs;
    for (const auto [leg, amount] : result.dual_reductions)
        master.duals.legs[leg] = std::min(master.duals.legs[leg], asked[leg] - amount);
    round.shortfalls = std::move(result.shortfalls);
    // They come in an order that depends on who has made them.
    if (parts > 1) sort_by_fingerprint(result.copies);
    round.added = master.add(result.copies);
    const int first_fresh = master.pool.size();
    round.added = static_cast<int>(master.team().sum(round.added + master.add(result.columns)));
    master.pool.mark_fresh(copies ? first_fresh : master.pool.size());
    std::ranges::for_each(result.columns, on_found);
    measure_infeasibility(master, result, round);
    master.proximal_steps.adapt(round.infeasibility);
    return round;
}

int ColumnGeneration::tend_pool() {
    const int fees_raised =
        raise_false_surplus_fees(context.appraiser(), master, uses_simplex() ? simplex_noise : first_order_noise);
    const auto columns = static_cast<double>(master.team().sum(master.pool.size()));
    if (may_purge && columns > generating.purge_slack * pool_columns_per_row * master.row_count())
        master.purge(pool_columns_per_row);
    return fees_raised;
}

std::vector<Column> ColumnGeneration::copy_to_twins(const Twins::Originals& originals) {
    const double unsettled = 1.0 * master.proximal_steps.violated_rows() / std::max(1, master.row_count());
    const Cost allowance =
        overhead_scale(context.instance) * (sampled.copy_allowance + sampled.unsettled_allowance * unsettled);
    WorkInterrupt interrupt = context.interrupt();
    return twins().copy_columns(context.appraiser(), master, originals, allowance, interrupt);
}

bool ColumnGeneration::samples() const {
    return sweep != Sweep::whole && master.row_count() >= sampled.fewest_rows;
}

Twins& ColumnGeneration::twins() {
    return twins_ ? *twins_ : twins_.emplace(context.workforce.twins());
}

Sampling ColumnGeneration::choose_sample(PricingLevel level) {
    const bool is_quick = level == PricingLevel::quick;
    return {
        .sweeps = sampled.sweeps * std::sqrt(context.instance.bases.size()) * (2 - twins().share_of(master)),
        .base_shares = base_shares(master),
        .allowance = overhead_scale(context.instance) * (is_quick ? sampled.quick_allowance : sampled.fine_allowance),
        .searches_forward = !is_quick || sweep == Sweep::sampled_for_each_leg,
        .least_tasks = static_cast<int>(sampled.tasks_by_width * context.width)};
}

void ColumnGeneration::solve_and_smooth(int iterations) {
    const std::vector<Cost> before = master.duals.legs;
    solve(iterations);
    const bool is_unsettled =
        has_foreign_duals || master.proximal_steps.violated_rows() > sampled.smoothed_above * master.row_count();
    if (samples() && is_unsettled && smoothings_++ < sampled.most_smoothings) twins().smooth_duals(master, before);
}

PricingLevel ColumnGeneration::fine_level() const {
    if (master.rows().empty()) return PricingLevel::thorough;
    const auto& legs = context.instance.legs;
    const double days =
        1 + static_cast<double>(legs[master.rows().back()].departure - legs[master.rows().front()].departure) /
                minutes_per_day;
    return master.row_count() / days < generating.thin_legs_per_day ? PricingLevel::thorough : PricingLevel::careful;
}

void ColumnGeneration::solve(int iterations) {
    // Fixing columns keeps a basis dual feasible, and adding columns keeps it primal feasible.
    const auto method =
        master.row_count() < rows_at_last_solve_ ? LinearProgram::Method::dual : LinearProgram::Method::primal;
    rows_at_last_solve_ = master.row_count();
    if (master.row_count() == 0 || context.must_stop()) return;
    if (uses_simplex()) {
        WorkInterrupt interrupt = context.interrupt();
        AggregatedMaster plain(master, Partition(master.scope));
        if (plain.solve(method, interrupt)) return plain.recentre();
    }
    const std::size_t steps = context.workforce.iterate(master, iterations, context.deadline);
    work += generating.work_per_nonzero * iterations * static_cast<double>(steps);
}

}  // namespace crewpair
