#include "master/pdhg.hpp"

#include <algorithm>

#include "master/pdhg_kernels.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {

PdhgSolution run_pdhg(const PdhgProblem& problem, const StretchTeam& team, Interrupt& interrupt, InstructionSet set) {
    const Booking booking(Activity::lp);
    ColumnBlocks columns(problem, set);
    std::vector<float> leg_moves(problem.legs.step.size());
    std::vector<float> own_moves(leg_moves);
    std::vector<float> own_anchors(leg_moves);
    std::vector<std::int64_t> cover(leg_moves.size());
    std::vector<float> base_moves(problem.bases.step.size());
    std::vector<float> base_anchors(base_moves);
    std::vector<float> over_room(base_moves);
    AirportPotentials potentials(problem.flows);
    // Each base's credit, and last the number of members that want to stop.
    std::vector<std::int64_t> totals(base_moves.size() + 1);
    std::vector<std::int32_t> net_arrivals(problem.flows.imbalance.size());
    const auto own_cover = std::span(cover).first(team.window().own_size());

    int last = problem.iterations - 1;
    for (int iteration = 0; iteration <= last; ++iteration) {
        const auto since_restart = static_cast<float>(iteration % problem.restart_period);
        const Blend blend{(since_restart + 1) / (since_restart + 2),
                          iteration == last || (iteration + 1) % problem.restart_period == 0};
        std::ranges::fill(totals, 0);
        std::ranges::fill(cover, 0);
        columns.step(leg_moves.data(), base_moves.data(), blend, cover.data(), totals.data());
        team.add_at_owners(cover);
        step_rows(problem.legs, own_cover, blend, own_moves.data(), own_anchors.data(), set);
        team.copy_from_owners(std::span(own_moves));
        const bool moves_potentials = blend.restart || (iteration + 1) % problem.potentials_period == 0;
        totals.back() = interrupt.requested() ? 1 : 0;
        const auto cells = std::span(net_arrivals).first(moves_potentials ? net_arrivals.size() : 0);
        std::ranges::fill(cells, 0);
        if (moves_potentials) potentials.count(own_cover, cells);
        team.members().add_up(cells, totals);
        if (moves_potentials) potentials.step(cells, blend.of_reflection, blend.restart);
        for (std::size_t base = 0; base < over_room.size(); ++base)
            over_room[base] = static_cast<float>(totals[base]) / (value_unit * credit_unit) - problem.credit_room[base];
        step_rows(problem.bases, over_room, blend, base_moves.data(), base_anchors.data(), set);
        if (totals.back() > 0) last = std::min(last, iteration + 1);
        potentials.apply(own_moves, leg_moves);
    }
    return {columns.values(), std::move(leg_moves), std::move(own_moves), std::move(base_moves)};
}

}  // namespace crewpair
