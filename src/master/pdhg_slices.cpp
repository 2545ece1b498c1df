#include <algorithm>

#include "master/pdhg.hpp"

namespace crewpair {

std::vector<PdhgProblem> slice(const PdhgProblem& problem, int count) {
    const auto& columns = problem.columns;
    const auto entry_of = [&](auto column) {
        return column == columns.end() ? static_cast<std::int32_t>(problem.entries.size()) : column->first_entry;
    };
    std::vector<PdhgProblem> slices(count);
    auto first = columns.begin();
    for (int index = 0; index < count; ++index) {
        const auto entries_end = static_cast<std::int32_t>(problem.entries.size() * (index + 1) / count);
        const auto last =
            std::partition_point(first, columns.end(), [&](auto& c) { return c.first_entry < entries_end; });
        PdhgProblem& part = slices[index];
        part.columns.assign(first, last);
        part.entries.assign(problem.entries.begin() + entry_of(first), problem.entries.begin() + entry_of(last));
        part.window.begin = index == 0 ? 0 : slices[index - 1].window.own_end;
        part.window.own_end = last == columns.end() ? problem.window.end : problem.entries[last->first_entry];
        part.window.end = part.window.own_end;
        for (PdhgColumn& column : part.columns) {
            column.first_entry -= entry_of(first);
            part.window.end = std::max(part.window.end, part.entries[column.first_entry + column.length - 1] + 1);
        }
        const auto cut = [&]<class T>(const std::vector<T>& all) {
            return std::vector<T>(all.begin() + part.window.begin, all.begin() + part.window.end);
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
        first = last;
    }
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
