#include "method_parts/gap_search.hpp"

#include <algorithm>
#include <map>

#include "master/integer_master.hpp"

namespace crewpair {
namespace {

/// CBC takes too long over a node of a larger program.
constexpr std::size_t most_columns = 50'000;

/// Many pairings differ only in their deadheads. Of those that do the same for a plan, it keeps the cheapest.
std::vector<Column> without_twins(const MasterProblem& master, std::vector<Column> columns) {
    std::map<std::vector<double>, Column*> cheapest;
    for (Column& column : columns) {
        const BaseId base = column.pairing.base;
        const bool counts_credit = master.scope.credit_room[base] < infinity || master.scope.need(base) > -infinity;
        std::vector<double> effect{counts_credit ? static_cast<double>(base) : -1.0, counts_credit ? column.credit : 0};
        for (const Step step : column.pairing.steps) {
            if (step.operated()) effect.push_back(step.leg());
        }
        for (const auto [quota, amount] : column.quotas) effect.insert(effect.end(), {-1.0 - quota, amount});
        Column*& known = cheapest[effect];
        if (known == nullptr || column.cost < known->cost) known = &column;
    }
    std::vector<Column> kept;
    kept.reserve(cheapest.size());
    for (const auto& [effect, column] : cheapest) kept.push_back(std::move(*column));
    return kept;
}

}  // namespace

GapSearch search_gap(const Context& context, const Proof& proof, Cost target, int most_nodes) {
    MasterProblem master = master_of(context.instance, proof);
    PricingSettings settings;
    settings.level = PricingLevel::exact;
    settings.days_per_task = context.days_per_task;
    settings.listing_limit = target - priced_bound(context.instance, proof) + search_tolerance;
    PricingResult listed = context.workforce.price({master.scope, master.duals, settings}, context.deadline);
    if (!listed.shortfalls) return {};
    std::vector<Column> columns = without_twins(master, std::move(listed.columns));
    if (columns.size() > most_columns) return {};
    master.add(columns);

    const Cost settled = settled_cost(master);
    WorkInterrupt interrupt = context.interrupt();
    const IntegerSolution found =
        solve_in_integers(master, target - settled - search_tolerance / 2, {.nodes = most_nodes}, interrupt);
    GapSearch result;

    if (found.is_optimal) result.bound = std::min(target, settled + found.value) - search_tolerance / 2;
    if (!found.columns) return result;
    Plan plan;
    for (const int column : *found.columns) plan.push_back(master.pool.column(column).pairing);
    result.plan = appraise_all(context.appraiser(), plan);
    return result;
}

}  // namespace crewpair
