#include <algorithm>

#include "master/pdhg.hpp"
#include "model/threads.hpp"

namespace crewpair {

std::vector<PdhgProblem> slice(const PdhgProblem& problem, int count) {
    const auto& columns = problem.columns;
    const auto entry_of = [&](auto column) {
        return column == columns.end() ? static_cast<std::int32_t>(problem.entries.size()) : column->first_entry;
    };
    std::vector<PdhgProblem> slices(count);
    const auto first_column = [&](std::size_t index) {
        const auto entries = static_cast<std::int32_t>(problem.entries.size() * index / count);
        return std::ranges::partition_point(columns, [&](auto& column) { return column.first_entry < entries; });
    };
    const auto first_row = [&](auto column) {
        return column == columns.end() ? problem.window.own_end : problem.entries[column->first_entry];
    };
    in_parallel(count, [&](std::size_t index) {
        const auto first = first_column(index);
        const auto last = first_column(index + 1);
        PdhgProblem& part = slices[index];
        part.columns.assign(first, last);
        part.entries.assign(problem.entries.begin() + entry_of(first), problem.entries.begin() + entry_of(last));
        part.window.begin = index == 0 ? problem.window.begin : first_row(first);
        part.window.own_end = first_row(last);
        part.window.end = part.window.own_end;
        for (PdhgColumn& column : part.columns) {
            column.first_entry -= entry_of(first);
            part.window.end = std::max(part.window.end, part.entries[column.first_entry + column.length - 1] + 1);
        }
        const auto cut = [&]<class T>(const std::vector<T>& all) {
            const auto rows =
                std::span(all).subspan(part.window.begin - problem.window.begin, part.window.end - part.window.begin);
            return std::vector<T>(rows.begin(), rows.end());
        };
        const AirportFlows& flows = problem.flows;
        part.flows = {cut(flows.from), cut(flows.to), flows.airports, flows.imbalance,
                      flows.pinned,    flows.tied,    flows.restraint};
        part.legs = {cut(problem.legs.lower), cut(problem.legs.upper), cut(problem.legs.step),
                     cut(problem.legs.shrink)};
        part.bases = problem.bases;
        part.quota_slots = problem.quota_slots;
        part.quotas.assign(problem.quotas.begin() + (first - columns.begin()) * problem.quota_slots,
                           problem.quotas.begin() + (last - columns.begin()) * problem.quota_slots);
        part.credit_room = problem.credit_room;
        part.iterations = problem.iterations;
        part.restart_period = problem.restart_period;
    });
    return slices;
}

PdhgSolution join(const std::vector<PdhgSolution>& slices) {
    PdhgSolution whole{{}, {}, {}, slices.front().base_moves};
    for (const PdhgSolution& part : slices) {
        whole.values.insert(whole.values.end(), part.values.begin(), part.values.end());
        whole.own_moves.insert(whole.own_moves.end(), part.own_moves.begin(), part.own_moves.end());
        whole.leg_moves.insert(whole.leg_moves.end(), part.leg_moves.begin(), part.leg_moves.end());
    }
    return whole;
}

}  // namespace crewpair
