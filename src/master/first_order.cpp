#include "master/first_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "master/base_prices.hpp"
#include "master/flow_rows.hpp"
#include "master/soft_rows.hpp"
#include "model/threads.hpp"

namespace crewpair {
namespace {

/// The leg and base rows take the square of this of the operator norm, and the airport flows the rest.
constexpr double eta = 0.8;
constexpr float weight_if_unused = 0.3F;
constexpr int restart_period = 100;

/// Where the pool's columns go in a PdhgProblem.
struct Layout {
    /// By column: its position in the order of first rows.
    std::vector<int> positions;
    /// By position, and then the end.
    std::vector<std::int32_t> first_entries;
};

Layout lay_out(const MasterProblem& master) {
    struct Extent {
        int first_row = -1;
        int length = 0;
    };
    const int count = master.pool.size();
    const std::vector<Extent> extents = map_in_parallel(count, [&](int column) {
        Extent extent;
        for (const Step step : master.pool.steps(column)) {
            const int row = master.row_of(step);
            if (row >= 0 && extent.length++ == 0) extent.first_row = row;
        }
        return extent;
    });
    std::vector<int> starts(master.rows().size() + 1);
    for (const Extent& extent : extents) ++starts[extent.first_row + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Layout layout{std::vector<int>(count), std::vector<std::int32_t>(count + 1)};
    for (int column = 0; column < count; ++column) {
        const int position = layout.positions[column] = starts[extents[column].first_row]++;
        layout.first_entries[position + 1] = extents[column].length;
    }
    std::partial_sum(layout.first_entries.begin(), layout.first_entries.end(), layout.first_entries.begin());
    return layout;
}

/// Minutes of credit that weigh as much in a base row as one leg does in its row.
double credit_scale(const Instance& instance) {
    return 2 * std::min<double>(instance.rules.max_duty_credit, instance.rules.max_duty_span);
}

/// By quota: the amount that weighs as much in its row as one leg does. It is that of an average column which has any.
std::vector<double> quota_scales(const MasterProblem& master) {
    const Instance& instance = master.instance();
    std::vector<double> scales(master.duals.quotas.size(), 1);
    if (instance.house.plan_limits.empty()) return scales;
    std::vector<double> sums(scales.size());
    std::vector<int> users(scales.size());
    for (int column = 0; column < master.pool.size(); ++column) {
        for (const auto [quota, amount] : master.pool.quotas(column)) {
            sums[quota] += amount;
            ++users[quota];
        }
    }
    for (std::size_t quota = instance.first_plan_limit(); quota < scales.size(); ++quota)
        scales[quota] = users[quota] == 0 ? 1 : sums[quota] / users[quota];
    return scales;
}

/// The residual of a dense row adds up those of many pairings, so its stride is shorter in proportion.
Cost quota_stride(const MasterProblem& master, int quota, double scaled_room, Cost base_stride) {
    constexpr double sparse_strides = 2;
    constexpr double most_sparse_room = 10;
    const Instance& instance = master.instance();
    const Cost sparse = sparse_strides * master.strides.common();
    if (quota < instance.first_mix_quota() || quota >= instance.quota_count()) return sparse;
    const double gain = master.strides.gain(instance.base_count() + quota);
    if (quota < instance.first_plan_limit()) return base_stride * gain;
    return sparse / std::max(1.0, scaled_room / most_sparse_room) * gain;
}

/// By row: the factor by which its dual's step is lengthened, and its columns' steps are shortened. A dual with a long
/// stride of its own has far to go.
std::vector<float> row_urgencies(const MasterProblem& master) {
    constexpr double per_common_stride = 0.3;
    constexpr double largest = 50;
    std::vector<float> urgencies;
    urgencies.reserve(master.rows().size());
    for (const LegId leg : master.rows()) {
        const double strides = master.strides.of(leg) / master.strides.common();
        urgencies.push_back(static_cast<float>(std::clamp(per_common_stride * strides, 1.0, largest)));
    }
    return urgencies;
}

float weight_of(double value) {
    return value > 0 ? 1 : weight_if_unused;
}

void pose_columns(const MasterProblem& master, const Layout& layout, std::span<const float> urgencies,
                  std::span<const double> scales, PdhgProblem& problem) {
    const ColumnPool& pool = master.pool;
    const double scale = credit_scale(master.instance());
    for (int column = 0; column < pool.size() && !scales.empty(); ++column)
        problem.quota_slots = std::max(problem.quota_slots, static_cast<int>(pool[column].use_count));
    problem.columns.resize(pool.size());
    problem.entries.resize(layout.first_entries.back());
    problem.quotas.resize(problem.columns.size() * problem.quota_slots);
    in_chunks(pool.size(), [&](Chunk chunk) {
        for (int column = chunk.begin; column < chunk.end; ++column) {
            const ColumnPool::Entry& entry = pool[column];
            const std::size_t position = layout.positions[column];
            const std::int32_t first_entry = layout.first_entries[position];
            std::int32_t length = 0;
            double stiffness = entry.credit / scale;
            for (const Step step : pool.steps(column)) {
                const int row = master.row_of(step);
                if (row < 0) continue;
                problem.entries[first_entry + length++] = row;
                stiffness += urgencies[row];
            }
            std::size_t slot = position * problem.quota_slots;
            for (const auto [quota, amount] : pool.quotas(column)) {
                problem.quotas[slot++] = {master.instance().base_count() + quota,
                                          static_cast<float>(amount / scales[quota])};
                stiffness += amount / scales[quota];
            }
            const Cost pull = master.attraction * length * std::min(1.0, entry.value);
            problem.columns[position] = {
                .reduced_cost = static_cast<float>(master.reduced_cost(column) - pull),
                .value = static_cast<float>(entry.value),
                .step = static_cast<float>(eta * weight_of(entry.value) / (master.primal_weight * stiffness)),
                .credit = static_cast<float>(entry.credit / scale),
                .base = entry.base,
                .first_entry = first_entry,
                .length = length};
        }
    });
}

/// Steps are diagonal, after Pock and Chambolle, which converges for any positive weights on the columns. Unused
/// columns get less weight, which lengthens the dual steps.
PdhgProblem pose(const MasterProblem& master, const Layout& layout, const std::vector<PriceRange>& ranges,
                 std::span<const double> scales) {
    const double scale = credit_scale(master.instance());
    const double omega = master.primal_weight;
    PdhgProblem problem;
    const auto row_count = static_cast<std::int32_t>(master.rows().size());
    problem.window = {0, row_count, row_count};
    const std::vector<float> urgencies = row_urgencies(master);
    pose_columns(master, layout, urgencies, scales, problem);
    std::vector<float> leg_loads(row_count);
    std::vector<float> residuals(row_count, 1);
    std::vector<double> base_loads(master.duals.bases.size() + master.duals.quotas.size());
    auto use = problem.quotas.begin();
    for (const PdhgColumn& column : problem.columns) {
        const float weight = weight_of(column.value);
        for (const std::int32_t row : std::span(problem.entries).subspan(column.first_entry, column.length)) {
            leg_loads[row] += weight;
            residuals[row] -= column.value;
        }
        base_loads[column.base] += weight * column.credit;
        for (int slot = 0; slot < problem.quota_slots; ++slot, ++use) base_loads[use->row] += weight * use->amount;
    }
    const auto add_row = [&](PdhgRows& rows, double lower, double upper, double load, double stride) {
        const double step = eta * omega / std::max(load, 1e-4);
        rows.lower.push_back(static_cast<float>(lower));
        rows.upper.push_back(static_cast<float>(upper));
        rows.step.push_back(static_cast<float>(step));
        rows.shrink.push_back(static_cast<float>(stride / (stride + step)));
    };
    for (std::int32_t row = 0; row < row_count; ++row) {
        const LegId leg = master.rows()[row];
        const Cost dual = master.duals.legs[leg];
        add_row(problem.legs, master.floor(leg) - dual, master.ceiling(leg) - dual, leg_loads[row] / urgencies[row],
                master.strides.of(leg));
    }
    // A base's residual adds up those of all its pairings, so its stride is shorter in proportion.
    const Cost base_stride = 50 * master.strides.common() * master.instance().base_count() / row_count;
    for (std::size_t base = 0; base < ranges.size(); ++base) {
        const auto [lowest, highest, room] = ranges[base];
        const Cost dual = master.duals.bases[base];
        add_row(problem.bases, (lowest - dual) * scale, (highest - dual) * scale, base_loads[base],
                base_stride * master.strides.gain(base));
        problem.credit_room.push_back(std::isfinite(room) ? static_cast<float>(room / scale) : 0);
    }
    for (int quota = 0; quota < std::ssize(scales); ++quota) {
        const double room = master.scope.quota_room[quota] / scales[quota];
        const Cost dual = master.duals.quotas[quota];
        const Cost rise = std::isfinite(room) ? master.quota_price(quota) - dual : 0;
        add_row(problem.bases, -dual * scales[quota], rise * scales[quota], base_loads[ranges.size() + quota],
                quota_stride(master, quota, room, base_stride));
        problem.credit_room.push_back(std::isfinite(room) ? static_cast<float>(room) : 0);
    }
    problem.flows = pose_airport_flows(master, problem, residuals, 1 - eta * eta);
    return problem;
}

/// Balances the distances that the two sides travelled, each in the norm of its steps.
void adapt_primal_weight(MasterProblem& master, const PdhgProblem& problem, const PdhgSolution& solution) {
    double primal = 0;
    double dual = 0;
    for (std::size_t i = 0; i < problem.columns.size(); ++i) {
        const double move = solution.values[i] - problem.columns[i].value;
        primal += move * move / problem.columns[i].step;
    }
    for (std::size_t row = 0; row < solution.leg_moves.size(); ++row) {
        dual += static_cast<double>(solution.own_moves[row]) * solution.own_moves[row] / problem.legs.step[row];
    }
    if (primal <= 0 || dual <= 0) return;
    const double scale = overhead_scale(master.instance());
    const double factor = std::clamp(std::sqrt(std::sqrt(dual / primal)), 0.5, 2.0);
    master.primal_weight = std::clamp(master.primal_weight * factor, 1e-3 * scale, scale);
}

}  // namespace

void solve_first_order(MasterProblem& master, int iterations, PdhgRunner& runner, const Deadline& deadline) {
    const std::vector<Cost> base_prices = master.duals.bases;
    const std::vector<Cost> quota_prices = master.duals.quotas;
    if (master.strides.settled()) step_base_prices(master);
    master.leg_slacks.clear();
    const Layout layout = lay_out(master);
    const std::vector<PriceRange> ranges = price_ranges(master);
    const std::vector<double> scales = quota_scales(master);
    PdhgProblem problem = pose(master, layout, ranges, scales);
    problem.iterations = iterations;
    problem.restart_period = restart_period;
    const PdhgSolution solution = runner.iterate(problem, deadline);
    adapt_primal_weight(master, problem, solution);
    master.strides.begin_solve();

    for (std::size_t row = 0; row < solution.leg_moves.size(); ++row) {
        const LegId leg = master.rows()[row];
        const float move = solution.leg_moves[row];
        Cost& dual = master.duals.legs[leg];
        master.strides.record_move(leg, solution.own_moves[row]);
        dual = solution.own_moves[row] >= problem.legs.upper[row]
                   ? master.ceiling(leg)
                   : std::clamp(dual + move, master.floor(leg), master.ceiling(leg));
    }
    // Single precision must not leave a price just off the end of its range.
    const auto move_price = [&](Cost& price, std::size_t row, double scale, Cost lowest, Cost highest) {
        const float move = solution.base_moves[row];
        price = move <= problem.bases.lower[row] ? lowest : std::clamp(price + move / scale, lowest, highest);
    };
    for (std::size_t base = 0; base < ranges.size(); ++base) {
        move_price(master.duals.bases[base], base, credit_scale(master.instance()), ranges[base].lowest,
                   ranges[base].highest);
    }
    for (std::size_t row = 0; row < master.duals.quotas.size(); ++row) {
        move_price(master.duals.quotas[row], ranges.size() + row, scales[row], 0,
                   master.quota_price(static_cast<int>(row)));
    }
    for (std::size_t base = 0; base < base_prices.size(); ++base)
        master.strides.record_soft_move(base, master.duals.bases[base] - base_prices[base]);
    for (int row = 0; row < master.instance().quota_count(); ++row)
        master.strides.record_soft_move(base_prices.size() + row, master.duals.quotas[row] - quota_prices[row]);
    // The Lagrangian, whose error is the product of the primal and the dual error.
    master.value = master.dual_value();
    std::vector<Cost> sums(chunk_count(master.pool.size()));
    in_chunks(master.pool.size(), [&](Chunk chunk) {
        Cost sum = 0;
        for (int column = chunk.begin; column < chunk.end; ++column) {
            const float value = solution.values[layout.positions[column]];
            master.pool.set_value(column, value);
            if (value > 0) sum += value * master.reduced_cost(column);
        }
        sums[chunk.number] = sum;
    });
    master.value = std::accumulate(sums.begin(), sums.end(), master.value);
}

}  // namespace crewpair
