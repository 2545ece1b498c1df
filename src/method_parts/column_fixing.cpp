#include "method_parts/column_fixing.hpp"

#include <algorithm>

#include "method_parts/rounding.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How a dive ranks the columns that it may fix, beyond their values.
struct FixingWeights {
    /// Long columns get a lead, as short ones fill gaps best.
    double per_leg = 0.06;
    /// A column with a value above this is fixed whatever the step's share.
    double nearly_whole = 0.95;
    /// One with a deadhead waits until its value is this, as a needless deadhead soon calls for a second.
    double least_value_with_deadhead = 0.7;
};
CREWPAIR_TUNING(FixingWeights, weights, per_leg, nearly_whole, least_value_with_deadhead);

double score(const ColumnPool& pool, int column) {
    const auto steps = static_cast<double>(pool.steps(column).size());
    return std::min(pool.value(column), 1.0) * (1 + weights.per_leg * steps);
}

}  // namespace

bool fix_likeliest_columns(ColumnGeneration& generation, double share, double noise, Solution& solution) {
    constexpr double in_use = 1e-3;
    MasterProblem& master = generation.master;
    const ColumnPool pool = master.gathered([&](int column) { return master.pool.value(column) >= in_use; });
    std::vector<std::pair<double, int>> ranked(pool.size());
    for (int column = 0; column < pool.size(); ++column)
        ranked[column] = {-score(pool, column) * (1 + noise * generation.random.unit()), column};
    std::sort(ranked.begin(), ranked.end());
    double quota = share * master.row_count();
    const std::size_t fixed_before = solution.size();
    for (const auto& [rank, index] : ranked) {
        if ((quota <= 0 && pool.value(index) < weights.nearly_whole) || !master.admits(pool.steps(index))) continue;
        const bool is_rash = pool.value(index) < weights.least_value_with_deadhead &&
                             !std::ranges::all_of(pool.steps(index), &Step::operated);
        if (solution.size() > fixed_before && is_rash) continue;
        solution.push_back(pool.column(index));
        master.fix(solution.back());
        quota -= static_cast<double>(
            std::ranges::count_if(pool.steps(index), [&](Step step) { return master.row_of(step) >= 0; }));
    }
    const std::vector<Column> rescuers = columns_for_stranded_rows(generation.context.appraiser(), master);
    master.scope_changed();
    master.add(rescuers);
    return !ranked.empty();
}

}  // namespace crewpair
