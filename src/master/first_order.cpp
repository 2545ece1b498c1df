#include "master/first_order.hpp"

#include <algorithm>
#include <cmath>

#include "master/base_prices.hpp"
#include "master/posing.hpp"
#include "platform/time_sheet.hpp"
#include "teamwork/wire.hpp"

namespace crewpair {
namespace {

/// What a first-order solve makes of a stretch.
struct StretchSolution {
    /// For the own rows: the dual, and the part of its move that airport potentials do not explain.
    std::vector<Cost> leg_duals;
    std::vector<float> own_moves;
    /// Only the leader gives these.
    std::vector<Cost> base_duals;
    std::vector<Cost> quota_duals;
    /// The squares of the distances that the two sides travelled, each in the norm of its steps.
    WideSum primal_travel;
    WideSum dual_travel;
    /// Of the columns, times their values.
    WideSum reduced_costs;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(leg_duals, own_moves, base_duals, quota_duals, primal_travel, dual_travel, reduced_costs);
    }

    /// Adds the solution of the next stretch.
    void append(const StretchSolution& next) {
        leg_duals.insert(leg_duals.end(), next.leg_duals.begin(), next.leg_duals.end());
        own_moves.insert(own_moves.end(), next.own_moves.begin(), next.own_moves.end());
        primal_travel.add(next.primal_travel);
        dual_travel.add(next.dual_travel);
        reduced_costs.add(next.reduced_costs);
    }
};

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

/// Sets the values of the member's columns.
StretchSolution solve_stretch(MasterProblem& master, int iterations, const StretchTeam& team, Interrupt& interrupt) {
    StretchView view(master, team);
    if (master.proximal_steps.settled()) step_base_prices(view);
    const PosedStretch posed = pose(view, iterations);
    const PdhgProblem& problem = posed.problem;
    const PdhgSolution moves = run_pdhg(problem, team, interrupt);
    move_duals(posed, moves, view);

    StretchSolution solution;
    for (int column = 0; column < master.pool.size(); ++column) {
        const float value = moves.values[column];
        const double move = value - problem.columns[column].value;
        if (move != 0) solution.primal_travel.add(move * move / (problem.columns[column].step * master.primal_weight));
        master.pool.set_value(column, std::max(value, 0.0F));
        if (value > 0) solution.reduced_costs.add(value * master.reduced_cost(column));
    }
    for (std::size_t row = 0; row < view.window.own_size(); ++row) {
        const double move = solution.own_moves.emplace_back(moves.own_moves[row]);
        solution.leg_duals.push_back(view.duals.legs[view.legs[row]]);
        solution.dual_travel.add(move * move / (problem.legs.step[row] * master.primal_weight));
    }
    if (!master.team().leads()) return solution;
    solution.base_duals = view.duals.bases;
    solution.quota_duals = view.duals.quotas;
    return solution;
}

/// By holder.
std::vector<RowWindow> windows_of(const MasterProblem& master, std::span<const Stretches::Holding> holdings) {
    const auto rows_before = [&](LegId leg) {
        return static_cast<std::int32_t>(std::ranges::lower_bound(master.rows(), leg) - master.rows().begin());
    };
    std::vector<RowWindow> windows;
    for (int holder = 0; holder < std::ssize(holdings); ++holder) {
        const std::int32_t own_end = rows_before(master.stretches.first_leg(holder + 1));
        windows.push_back({rows_before(master.stretches.first_leg(holder)), own_end,
                           std::max(own_end, rows_before(holdings[holder].last_leg + 1))});
    }
    return windows;
}

/// The solution of all stretches, for every member of the master's team.
StretchSolution solve_all(MasterProblem& master, std::span<const RowWindow> windows, int iterations,
                          Interrupt& interrupt) {
    const Team& team = master.team();
    const auto holders = static_cast<int>(windows.size());
    const bool holds = team.member() < holders;
    StretchSolution solution;
    if (holds) solution = solve_stretch(master, iterations, {team.first(holders), windows}, interrupt);
    if (team.size() == 1) return solution;
    std::vector<std::string> parts = team.all_gather(holds ? encode(solution) : "");
    solution = decode<StretchSolution>(std::move(parts.front()));
    for (int holder = 1; holder < holders; ++holder) solution.append(decode<StretchSolution>(std::move(parts[holder])));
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

std::size_t solve_first_order(MasterProblem& master, int iterations, Interrupt& interrupt) {
    const Booking booking(Activity::lp);
    const auto holdings = master.stretches.deal(master.pool, master.instance().leg_count());
    const Duals before{{}, master.duals.bases, master.duals.quotas};
    const StretchSolution solution = solve_all(master, windows_of(master, holdings), iterations, interrupt);
    adapt_primal_weight(master, solution);
    master.leg_slacks.clear();
    master.proximal_steps.begin_solve();
    for (int row = 0; row < master.row_count(); ++row) {
        master.proximal_steps.record_move(master.rows()[row], solution.own_moves[row]);
        master.duals.legs[master.rows()[row]] = solution.leg_duals[row];
    }
    const std::size_t bases = solution.base_duals.size();
    for (std::size_t base = 0; base < bases; ++base)
        master.proximal_steps.record_soft_move(base, solution.base_duals[base] - before.bases[base]);
    for (int quota = 0; quota < master.instance().quota_count(); ++quota)
        master.proximal_steps.record_soft_move(bases + quota, solution.quota_duals[quota] - before.quotas[quota]);
    master.duals.bases = solution.base_duals;
    master.duals.quotas = solution.quota_duals;
    // The Lagrangian, whose error is the product of the primal and the dual error.
    master.value = master.dual_value() + solution.reduced_costs.value();
    std::size_t steps = 0;
    for (const Stretches::Holding& holding : holdings) steps += holding.steps;
    return steps;
}

}  // namespace crewpair
