#include "master/first_order.hpp"

#include <algorithm>
#include <cmath>

#include "master/base_prices.hpp"
#include "master/posing.hpp"
#include "platform/threads.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {
namespace {

void move_duals(const PosedStretch& posed, const PdhgSolution& moves, StretchView& view) {
    const MasterProblem& master = view.master;
    const PdhgProblem& problem = posed.problem;
    for (std::size_t row = 0; row < view.legs.size(); ++row) {
        const LegId leg = view.legs[row];
        Cost& dual = view.duals.legs[leg];
        dual = moves.own_moves[row] >= problem.legs.upper[row]
                   ? master.greatest_dual(leg)
                   : std::clamp(dual + moves.leg_moves[row], master.least_dual(leg), master.greatest_dual(leg));
    }
    const std::size_t bases = view.duals.bases.size();
    for (std::size_t row = 0; row < posed.side_rows.size(); ++row) {
        const SideRow& side = posed.side_rows[row];
        const float move = moves.base_moves[row];
        // Single precision must not leave a price just off the end of its range.
        (row < bases ? view.duals.bases[row] : view.duals.quotas[row - bases]) =
            move <= problem.bases.lower[row]
                ? side.lowest_price
                : std::clamp(side.price + move / side.scale, side.lowest_price, side.highest_price);
    }
}

StretchSolution solve_alone(const MasterProblem& master, const Stretch& stretch, int iterations, Team& team,
                            Interrupt& interrupt) {
    StretchView view(master, stretch, team);
    if (master.proximal_steps.settled()) step_base_prices(view);
    const PosedStretch posed = pose(view, iterations);
    const PdhgProblem& problem = posed.problem;
    const PdhgSolution moves = run_pdhg(problem, team, interrupt);
    move_duals(posed, moves, view);

    StretchSolution solution;
    solution.nonzeros = problem.entries.size();
    for (std::size_t index = 0; index < view.columns.size(); ++index) {
        const float value = moves.values[index];
        const double move = value - problem.columns[index].value;
        if (move != 0) solution.primal_travel.add(move * move / (problem.columns[index].step * master.primal_weight));
        if (value <= 0) continue;
        solution.values.push_back({view.columns[index], value});
        solution.reduced_costs.add(value * view.reduced_cost(view.columns[index]));
    }
    for (std::size_t row = 0; row < view.window.own_size(); ++row) {
        const double move = solution.own_moves.emplace_back(moves.own_moves[row]);
        solution.leg_duals.push_back(view.duals.legs[view.legs[row]]);
        solution.dual_travel.add(move * move / (problem.legs.step[row] * master.primal_weight));
    }
    solution.base_duals = view.duals.bases;
    solution.quota_duals = view.duals.quotas;
    return solution;
}

/// Balances the distances that the two sides travel.
void adapt_primal_weight(MasterProblem& master, const StretchSolution& solution) {
    const double primal = solution.primal_travel.value();
    const double dual = solution.dual_travel.value();
    if (primal <= 0 || dual <= 0) return;
    const double scale = overhead_scale(master.instance());
    const double factor = std::clamp(std::sqrt(std::sqrt(dual / primal)), 0.5, 2.0);
    master.primal_weight = std::clamp(master.primal_weight * factor, 1e-3 * scale, scale);
}

}  // namespace

void StretchSolution::append(const StretchSolution& next) {
    values.insert(values.end(), next.values.begin(), next.values.end());
    leg_duals.insert(leg_duals.end(), next.leg_duals.begin(), next.leg_duals.end());
    own_moves.insert(own_moves.end(), next.own_moves.begin(), next.own_moves.end());
    primal_travel.add(next.primal_travel);
    dual_travel.add(next.dual_travel);
    reduced_costs.add(next.reduced_costs);
    nonzeros += next.nonzeros;
}

StretchSolution solve_stretch(const MasterProblem& master, const Stretch& stretch, int iterations, Team& team,
                              Interrupt& interrupt, std::size_t least_steps) {
    const Booking booking(Activity::lp);
    const auto members = std::min<std::size_t>(thread_count(), master.pool.step_count() / least_steps);
    if (members <= 1) return solve_alone(master, stretch, iterations, team, interrupt);
    const std::vector<Stretch> parts = split(master, stretch, static_cast<int>(members));
    std::vector<StretchSolution> solutions(members);
    run_thread_team(stretch.window, windows_of(parts), team, [&](std::size_t member, Team& threads) {
        Deadline never;
        solutions[member] = solve_alone(master, parts[member], iterations, threads, member == 0 ? interrupt : never);
    });
    for (std::size_t member = 1; member < members; ++member) solutions.front().append(solutions[member]);
    return std::move(solutions.front());
}

void solve_first_order(MasterProblem& master, int iterations, FirstOrderRunner& runner, const Deadline& deadline) {
    const StretchSolution solution = runner.iterate(master, iterations, deadline);
    adapt_primal_weight(master, solution);
    master.leg_slacks.clear();
    master.proximal_steps.begin_solve();
    for (int row = 0; row < master.row_count(); ++row) {
        master.proximal_steps.record_move(master.rows()[row], solution.own_moves[row]);
        master.duals.legs[master.rows()[row]] = solution.leg_duals[row];
    }
    const std::size_t bases = solution.base_duals.size();
    for (std::size_t base = 0; base < bases; ++base)
        master.proximal_steps.record_soft_move(base, solution.base_duals[base] - master.duals.bases[base]);
    for (int quota = 0; quota < master.instance().quota_count(); ++quota)
        master.proximal_steps.record_soft_move(bases + quota, solution.quota_duals[quota] - master.duals.quotas[quota]);
    master.duals.bases = solution.base_duals;
    master.duals.quotas = solution.quota_duals;
    master.pool.clear_values();
    for (const auto [column, value] : solution.values) master.pool.set_value(column, value);
    // The Lagrangian, whose error is the product of the primal and the dual error.
    master.value = master.dual_value() + solution.reduced_costs.value();
}

}  // namespace crewpair
