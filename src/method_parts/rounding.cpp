#include "method_parts/rounding.hpp"

#include <algorithm>
#include <queue>
#include "platform/time_sheet.hpp"

namespace crewpair {

std::optional<Column> deadhead_taken_legs(const Appraiser& appraiser, Pairing pairing,
                                          const std::vector<bool>& is_taken) {
    bool operates = false;
    for (Step& step : pairing.steps) {
        if (is_taken[step.leg()]) step = Step::deadhead(step.leg());
        operates = operates || step.operated();
    }
    return operates ? appraiser.appraise(std::move(pairing)) : std::nullopt;
}

std::vector<Column> columns_for_stranded_rows(const Appraiser& appraiser, const MasterProblem& master) {
    const Booking booking(Activity::pool);
    const auto is_open = [&](Step step) { return step.operated() && has_row(master.scope.legs[step.leg()]); };
    std::vector<std::uint8_t> is_covered(master.scope.legs.size());
    std::vector<bool> clashes(master.pool.size());
    for (int column = 0; column < master.pool.size(); ++column) {
        clashes[column] = !master.admits(master.pool.steps(column));
        if (clashes[column]) continue;
        for (const Step step : master.pool.steps(column)) {
            if (step.operated()) is_covered[step.leg()] = 1;
        }
    }
    master.team().unite(is_covered);
    const auto is_stranded = [&](Step step) { return is_open(step) && is_covered[step.leg()] == 0; };
    const ColumnPool pool = master.gathered(
        [&](int column) { return clashes[column] && std::ranges::any_of(master.pool.steps(column), is_stranded); });
    std::vector<std::pair<Cost, int>> ranked;
    for (int column = 0; column < pool.size(); ++column) {
        const auto steps = pool.steps(column);
        Cost waste = master.reduced_cost(pool, column);
        for (const Step step : steps) {
            if (step.operated() && !is_open(step))
                waste += master.duals.legs[step.leg()] - master.least_dual(step.leg());
        }
        ranked.emplace_back(waste, column);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<Column> columns;
    for (const auto& [waste, index] : ranked) {
        Pairing pairing = pool.column(index).pairing;
        if (std::none_of(pairing.steps.begin(), pairing.steps.end(), is_stranded)) continue;
        for (Step& step : pairing.steps) {
            if (master.scope.legs[step.leg()] == LegState::closed) step = Step::deadhead(step.leg());
        }
        auto column = appraiser.appraise(master.scope, std::move(pairing));
        if (!column) continue;
        for (const Step step : column->pairing.steps) {
            if (step.operated()) is_covered[step.leg()] = 1;
        }
        columns.push_back(std::move(*column));
    }
    return columns;
}

void complete_greedily(const Appraiser& appraiser, const MasterProblem& master, Solution& solution) {
    const Instance& instance = master.instance();
    const ColumnPool& pool = master.pool;
    std::vector<bool> is_taken(instance.legs.size());
    const auto take = [&](const Column& column) {
        for (const Step step : column.pairing.steps) {
            if (step.operated() && master.scope.legs[step.leg()] != LegState::lookahead) is_taken[step.leg()] = true;
        }
    };
    for (const Column& column : solution) take(column);
    Scope left = master.scope;
    const auto passes_hard_limit = [&](const QuotaUse& use) {
        return instance.is_hard(use.quota) && use.amount > left.quota_room[use.quota] + Expression::tolerance;
    };

    // A column's rank is what it wastes for each row that it still covers; whole columns go by their value.
    const auto demerit = [&](int column) {
        int fresh = 0;
        Cost waste = std::max(0.0, master.reduced_cost(column));
        bool whole = true;
        for (const Step step : pool.steps(column)) {
            if (master.row_of(step) < 0) continue;
            if (!is_taken[step.leg()]) {
                ++fresh;
                continue;
            }
            if (master.scope.legs[step.leg()] == LegState::handover) return infinity;
            whole = false;
            waste += master.duals.legs[step.leg()] - master.least_dual(step.leg());
        }
        if (fresh == 0) return infinity;
        return whole && pool.value(column) > 0 ? -pool.value(column) : waste / fresh;
    };
    std::vector<std::pair<Cost, int>> ranked;
    ranked.reserve(pool.size());
    for (int column = 0; column < pool.size(); ++column) ranked.emplace_back(demerit(column), column);
    std::priority_queue queue(std::greater<>{}, std::move(ranked));
    while (!queue.empty()) {
        const auto [was, index] = queue.top();
        queue.pop();
        const Cost now = demerit(index);
        if (now == infinity) continue;
        if (now > was) {
            queue.emplace(now, index);
            continue;
        }
        auto column = deadhead_taken_legs(appraiser, pool.column(index).pairing, is_taken);
        if (!column || column->cost >= penalty_saved(instance, *column) ||
            std::ranges::any_of(column->quotas, passes_hard_limit))
            continue;
        take(*column);
        left.charge(*column);
        solution.push_back(std::move(*column));
    }
}

}  // namespace crewpair
