#include "master/first_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "master/base_prices.hpp"
#include "master/flow_rows.hpp"
#include "master/soft_rows.hpp"

namespace crewpair {
namespace {

/// The leg and base rows take the square of this of the operator norm, and the airport flows the rest.
constexpr double eta = 0.8;
constexpr float weight_if_unused = 0.3F;
constexpr int restart_period = 100;

/// The pool's columns by their first row.
std::vector<int> order_by_time(const MasterProblem& master) {
    std::vector<int> first_rows(master.pool.size());
    std::vector<int> starts(master.rows().size() + 1);
    for (int column = 0; column < master.pool.size(); ++column) {
        const auto steps = master.pool.steps(column);
        first_rows[column] = master.row_of(
            *std::find_if(steps.begin(), steps.end(), [&](Step step) { return master.row_of(step) >= 0; }));
        ++starts[first_rows[column] + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> order(master.pool.size());
    for (int column = 0; column < master.pool.size(); ++column) order[starts[first_rows[column]]++] = column;
    return order;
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

/// Appends the column's slots to PdhgProblem::quotas, and its weight to their `loads`. Returns the sum of its amounts.
double list_quotas(const MasterProblem& master, int column, float weight, std::span<const double> scales,
                   PdhgProblem& problem, std::vector<double>& loads) {
    const std::size_t first = problem.quotas.size();
    double sum = 0;
    for (const auto [quota, amount] : master.pool.quotas(column)) {
        const double scaled = amount / scales[quota];
        problem.quotas.push_back({master.instance().base_count() + quota, static_cast<float>(scaled)});
        loads[problem.quotas.back().row] += weight * scaled;
        sum += scaled;
    }
    problem.quotas.resize(first + problem.quota_slots);
    return sum;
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

/// Steps are diagonal, after Pock and Chambolle, which converges for any positive weights on the columns. Unused
/// columns get less weight, which lengthens the dual steps.
PdhgProblem pose(const MasterProblem& master, const std::vector<int>& order, const std::vector<PriceRange>& ranges,
                 std::span<const double> scales) {
    const double scale = credit_scale(master.instance());
    const double omega = master.primal_weight;
    PdhgProblem problem;
    const auto row_count = static_cast<std::int32_t>(master.rows().size());
    problem.window = {0, row_count, row_count};
    std::vector<float> leg_loads(row_count);
    const std::vector<float> urgencies = row_urgencies(master);
    std::vector<float> residuals(row_count, 1);
    std::vector<double> base_loads(master.duals.bases.size() + master.duals.quotas.size());
    for (int column = 0; column < master.pool.size(); ++column)
        problem.quota_slots = std::max(problem.quota_slots, static_cast<int>(master.pool[column].use_count));
    problem.columns.reserve(order.size());
    problem.entries.reserve(8 * order.size());
    for (std::size_t position = 0; position < order.size(); ++position) {
        master.pool.prefetch(order[std::min(position + 16, order.size() - 1)],
                             order[std::min(position + 8, order.size() - 1)]);
        const int index = order[position];
        const ColumnPool::Entry& entry = master.pool[index];
        const auto first_entry = static_cast<std::int32_t>(problem.entries.size());
        const float weight = entry.value > 0 ? 1 : weight_if_unused;
        float stiffness = 0;
        for (const Step step : master.pool.steps(index)) {
            const int row = master.row_of(step);
            if (row < 0) continue;
            problem.entries.push_back(row);
            leg_loads[row] += weight;
            stiffness += urgencies[row];
            residuals[row] -= static_cast<float>(entry.value);
        }
        const auto length = static_cast<std::int32_t>(problem.entries.size()) - first_entry;
        const double credit = entry.credit / scale;
        base_loads[entry.base] += weight * credit;
        const double quotas = list_quotas(master, index, weight, scales, problem, base_loads);
        const Cost pull = master.attraction * length * std::min(1.0, entry.value);
        problem.columns.push_back({.reduced_cost = static_cast<float>(master.reduced_cost(index) - pull),
                                   .value = static_cast<float>(entry.value),
                                   .step = static_cast<float>(eta * weight / (omega * (stiffness + quotas + credit))),
                                   .credit = static_cast<float>(credit),
                                   .base = entry.base,
                                   .first_entry = first_entry,
                                   .length = length});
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
    const std::vector<int> order = order_by_time(master);
    const std::vector<PriceRange> ranges = price_ranges(master);
    const std::vector<double> scales = quota_scales(master);
    PdhgProblem problem = pose(master, order, ranges, scales);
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
    for (std::size_t i = 0; i < order.size(); ++i) master.pool.set_value(order[i], solution.values[i]);
    for (int column = 0; column < master.pool.size(); ++column) {
        if (master.pool[column].value > 0) master.value += master.pool[column].value * master.reduced_cost(column);
    }
}

}  // namespace crewpair
