#pragma once

#include "master/wire_forms.hpp"
#include "method_parts/neighbourhood.hpp"
#include "method_parts/workforce.hpp"
#include "methods/auto/ticket_orders.hpp"
#include "methods/rolling/window_solver.hpp"
#include "run_state/checkpoint.hpp"

// How tickets and their results go into letters; see teamwork/wire.hpp.
namespace crewpair {

/// Ends a report before the last. A state to resume from may come before it.
struct TicketNote {
    std::string phase;
    std::optional<double> share_done;
    std::optional<Cost> estimate;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(phase, share_done, estimate);
    }
};

/// Ends the last report, after the result.
struct TicketOutcome {
    /// See ColumnGeneration::work.
    double work = 0;
    bool was_cut_short = false;
    bool was_signalled = false;
    bool hurried = false;
    std::vector<SharedWork> log;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(work, was_cut_short, was_signalled, hurried, log);
    }
};

template <class Archive>
void serialize(Archive& archive, MasterState& state) {
    auto& [legs, columns, values, duals, primal_weight] = state;
    archive(legs, columns, values, duals, primal_weight);
}

template <class Archive>
void serialize(Archive& archive, DiveState& state) {
    auto& [master, rounds_annealed, work, fixed] = state;
    archive(master, rounds_annealed, work, fixed);
}

template <class Archive>
void serialize(Archive& archive, DiveResult& result) {
    auto& [plan, has_open_rows, steps, state] = result;
    archive(plan, has_open_rows, steps, state);
}

template <class Archive>
void serialize(Archive& archive, Neighbourhood& neighbourhood) {
    auto& [current, legs, leg_duals, base_duals, quota_duals, room, known, agreement, deadheads, method, seed] =
        neighbourhood;
    archive(current, legs, leg_duals, base_duals, quota_duals, room, known, agreement, deadheads, method, seed);
}

template <class Archive>
void serialize(Archive& archive, Alternative& alternative) {
    auto& [pairings, discoveries, work] = alternative;
    archive(pairings, discoveries, work);
}

template <class Archive>
void serialize(Archive& archive, WindowOrder& order) {
    auto& [part, proposed, surrogates, phases, fractional_share, retrospective] = order;
    archive(part, proposed, surrogates, phases, fractional_share, retrospective);
}

template <class Archive>
void serialize(Archive& archive, WindowRecord& record) {
    auto& [number, begin, end, root_lp, root_seconds, fractional_variables, nodes, best_lp, integer_cost, seconds, rows,
           aggregated_rows] = record;
    archive(number, begin, end, root_lp, root_seconds, fractional_variables, nodes, best_lp, integer_cost, seconds,
            rows, aggregated_rows);
}

template <class Archive>
void serialize(Archive& archive, WindowAnswer& answer) {
    auto& [alternative, record, is_whole] = answer;
    archive(alternative, record, is_whole);
}

}  // namespace crewpair
