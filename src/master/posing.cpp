#include "master/posing.hpp"

#include <algorithm>
#include <cmath>

#include "master/flow_rows.hpp"
#include "master/soft_rows.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The leg and base rows take the square of this of the operator norm, and the airport flows the rest.
constexpr double eta = 0.8;

/// How a master is posed to the first-order method.
struct FirstOrderTuning {
    /// The primal step of a column that is not in use, against that of one that is.
    float weight_if_unused = 0.3F;
    /// In iterations.
    int restart_period = 100;
    /// Their step needs a sum over the whole team. A master of up to so many rows has few holders, and is solved better
    /// with a step in every iteration.
    int potentials_period = 4;
    int most_rows_with_prompt_potentials = 2000;
    /// The proximal step of a quota with little room, in common steps; and the room from which it shrinks.
    double sparse_steps = 2;
    double most_sparse_room = 10;
    /// A row with a long proximal step of its own is more urgent, up to a limit.
    double urgency_per_common_step = 0.3;
    double largest_urgency = 50;
    /// A base with so many rows has the common proximal step.
    double base_step_rows = 50;
};
CREWPAIR_TUNING(FirstOrderTuning, posing, weight_if_unused, restart_period, potentials_period,
                most_rows_with_prompt_potentials, sparse_steps, most_sparse_room, urgency_per_common_step,
                largest_urgency, base_step_rows);

/// By quota: the amount in an average column that has any, or one where all columns count alike.
std::vector<double> quota_scales(const StretchView& view) {
    const Instance& instance = view.master.instance();
    std::vector<double> scales(view.duals.quotas.size(), 1);
    if (instance.house.plan_limits.empty()) return scales;
    // The amounts, and then the numbers of users.
    std::vector<std::int64_t> sums(2 * scales.size());
    for (int column = 0; column < view.master.pool.size(); ++column) {
        for (const auto [quota, amount] : view.master.pool.quotas(column)) {
            sums[quota] += to_fixed(amount);
            ++sums[scales.size() + quota];
        }
    }
    view.team.add_up(sums);
    for (int quota = 0; quota < std::ssize(scales); ++quota) {
        const Quota::Kind kind = instance.quota_at(quota).kind;
        if ((kind == Quota::Kind::house_rule || kind == Quota::Kind::cut) && sums[quota] > 0)
            scales[quota] = from_fixed(sums[quota]) / static_cast<double>(sums[scales.size() + quota]);
    }
    return scales;
}

/// The residual of a dense row adds up those of many pairings, so its proximal step is shorter in proportion.
Cost quota_proximal_step(const MasterProblem& master, int quota, double scaled_room, Cost base_proximal_step) {
    const Instance& instance = master.instance();
    const Cost sparse = posing.sparse_steps * master.proximal_steps.common();
    const Quota::Kind kind = instance.quota_at(quota).kind;
    if (kind == Quota::Kind::daily_crews || kind == Quota::Kind::cut) return sparse;
    const double gain = master.proximal_steps.gain(instance.base_count() + quota);
    if (kind == Quota::Kind::trip_mix) return base_proximal_step * gain;
    return sparse / std::max(1.0, scaled_room / posing.most_sparse_room) * gain;
}

std::vector<SideRow> side_rows_of(const StretchView& view) {
    const MasterProblem& master = view.master;
    const Instance& instance = master.instance();
    const double credit_scale = 2 * std::min<double>(instance.rules.max_duty_credit, instance.rules.max_duty_span);
    // A base's residual adds up those of all its pairings, so its proximal step is shorter in proportion.
    const Cost base_step =
        posing.base_step_rows * master.proximal_steps.common() * instance.base_count() / master.row_count();
    std::vector<SideRow> rows;
    for (const auto [lowest, highest, room] : price_ranges(master, view.duals.bases, view.credit)) {
        const std::size_t base = rows.size();
        rows.push_back({view.duals.bases[base], lowest, highest, room, credit_scale,
                        base_step * master.proximal_steps.gain(base)});
    }
    const std::vector<double> scales = quota_scales(view);
    for (int quota = 0; quota < std::ssize(scales); ++quota) {
        const Cost price = view.duals.quotas[quota];
        const double room = master.scope.quota_room[quota];
        const Cost highest = std::min(master.quota_price(quota), std::isfinite(room) ? infinity : price);
        rows.push_back({price, 0, highest, room, scales[quota],
                        quota_proximal_step(master, quota, room / scales[quota], base_step)});
    }
    return rows;
}

/// By row: the factor by which its dual's step is lengthened, and its columns' steps are shortened. A dual with a long
/// proximal step of its own has far to go.
std::vector<float> row_urgencies(const StretchView& view) {
    std::vector<float> urgencies;
    urgencies.reserve(view.legs.size());
    for (const LegId leg : view.legs) {
        const double proximal_steps = view.master.proximal_steps.of(leg) / view.master.proximal_steps.common();
        urgencies.push_back(static_cast<float>(
            std::clamp(posing.urgency_per_common_step * proximal_steps, 1.0, posing.largest_urgency)));
    }
    return urgencies;
}

float weight_of(double value) {
    return value > 0 ? 1 : posing.weight_if_unused;
}

void pose_columns(const StretchView& view, std::span<const float> urgencies, PosedStretch& posed) {
    const MasterProblem& master = view.master;
    const ColumnPool& pool = master.pool;
    PdhgProblem& problem = posed.problem;
    for (int column = 0; column < pool.size() && !view.duals.quotas.empty(); ++column)
        problem.quota_slots = std::max(problem.quota_slots, static_cast<int>(pool[column].use_count));
    problem.columns.reserve(pool.size());
    problem.entries.reserve(pool.step_count());
    const auto slots = static_cast<std::size_t>(problem.quota_slots);
    problem.quotas.resize(pool.size() * slots);
    for (int column = 0; column < pool.size(); ++column) {
        const ColumnPool::Entry& entry = pool[column];
        const auto first_entry = static_cast<std::int32_t>(problem.entries.size());
        const double credit = entry.credit / posed.side_rows[entry.base].scale;
        double stiffness = credit;
        for (const Step step : pool.steps(column)) {
            const int row = view.row_of(step);
            if (row < 0) continue;
            problem.entries.push_back(row);
            stiffness += urgencies[row];
        }
        std::size_t slot = column * slots;
        for (const auto [quota, amount] : pool.quotas(column)) {
            const int row = master.instance().base_count() + quota;
            const double scaled = amount / posed.side_rows[row].scale;
            problem.quotas[slot++] = {row, static_cast<float>(scaled)};
            stiffness += scaled;
        }
        const std::int32_t length = static_cast<std::int32_t>(problem.entries.size()) - first_entry;
        problem.columns.push_back(
            {.reduced_cost = static_cast<float>(master.reduced_cost(column)),
             .value = static_cast<float>(pool.value(column)),
             .step = static_cast<float>(eta * weight_of(pool.value(column)) / (master.primal_weight * stiffness)),
             .credit = static_cast<float>(credit),
             .base = entry.base,
             .first_entry = first_entry,
             .length = length});
    }
}

/// Over the whole team's columns.
struct Loads {
    /// For each row: the sum of its columns' weights, and that of their values.
    std::vector<std::int64_t> legs;
    /// For each base and quota: the sum of the weighted coefficients.
    std::vector<std::int64_t> bases;
};

Loads add_up_loads(const StretchView& view, const PdhgProblem& problem) {
    Loads loads;
    loads.legs.resize(2 * view.legs.size());
    loads.bases.resize(view.duals.bases.size() + view.duals.quotas.size());
    auto use = problem.quotas.begin();
    for (const PdhgColumn& column : problem.columns) {
        const float weight = weight_of(column.value);
        const std::int64_t fixed_weight = to_fixed(weight);
        const std::int64_t fixed_value = to_fixed(column.value);
        for (const std::size_t row : std::span(problem.entries).subspan(column.first_entry, column.length)) {
            loads.legs[2 * row] += fixed_weight;
            loads.legs[2 * row + 1] += fixed_value;
        }
        loads.bases[column.base] += to_fixed(weight * column.credit);
        for (int slot = 0; slot < problem.quota_slots; ++slot, ++use)
            loads.bases[use->row] += to_fixed(weight * use->amount);
    }
    view.team.add_at_owners(loads.legs, 2);
    view.team.copy_from_owners(std::span(loads.legs), 2);
    view.team.add_up(loads.bases);
    return loads;
}

}  // namespace

PosedStretch pose(const StretchView& view, int iterations) {
    const MasterProblem& master = view.master;
    PosedStretch posed{{}, side_rows_of(view)};
    PdhgProblem& problem = posed.problem;
    problem.iterations = iterations;
    problem.restart_period = posing.restart_period;
    problem.potentials_period =
        master.row_count() <= posing.most_rows_with_prompt_potentials ? 1 : posing.potentials_period;
    const std::vector<float> urgencies = row_urgencies(view);
    pose_columns(view, urgencies, posed);
    const Loads loads = add_up_loads(view, problem);
    const auto add_row = [&](PdhgRows& rows, double lower, double upper, double load, double proximal_step) {
        const double step = eta * master.primal_weight / std::max(load, 1e-4);
        rows.lower.push_back(static_cast<float>(lower));
        rows.upper.push_back(static_cast<float>(upper));
        rows.step.push_back(static_cast<float>(step));
        rows.shrink.push_back(static_cast<float>(proximal_step / (proximal_step + step)));
    };
    std::vector<float> residuals(view.legs.size());
    for (std::size_t row = 0; row < view.legs.size(); ++row) {
        const LegId leg = view.legs[row];
        const Cost dual = view.duals.legs[leg];
        add_row(problem.legs, master.least_dual(leg) - dual, master.greatest_dual(leg) - dual,
                from_fixed(loads.legs[2 * row]) / urgencies[row], master.proximal_steps.of(leg));
        residuals[row] = static_cast<float>(1 - from_fixed(loads.legs[2 * row + 1]));
    }
    for (std::size_t row = 0; row < posed.side_rows.size(); ++row) {
        const auto [price, lowest, highest, room, scale, proximal_step] = posed.side_rows[row];
        add_row(problem.bases, (lowest - price) * scale, (highest - price) * scale, from_fixed(loads.bases[row]),
                proximal_step);
        problem.credit_room.push_back(std::isfinite(room) ? static_cast<float>(room / scale) : 0);
    }
    problem.flows = pose_airport_flows(view, problem, residuals, 1 - eta * eta);
    return posed;
}

}  // namespace crewpair
