#include "master/flow_rows.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

/// Where a row's leg leaves and arrives. Only airports with rows are numbered.
struct Ends {
    struct Place {
        int airport;
        int day;
    };
    Place from;
    Place to;
};

const Leg& last_of_chain(const MasterProblem& master, LegId row) {
    LegId last = row;
    master.scope.for_each_in_chain(row, [&](LegId leg) { last = leg; });
    return master.instance().legs[last];
}

/// By airport. Returns how many have a number.
int number_airports(const StretchView& view, std::vector<std::int64_t>& numbers) {
    const Instance& instance = view.master.instance();
    numbers.assign(instance.airport_names.size(), 0);
    for (const LegId leg : view.legs.first(view.window.own_size()))
        numbers[instance.legs[leg].origin] = numbers[last_of_chain(view.master, leg).destination] = 1;
    view.team.add_up(numbers);
    int count = 0;
    for (std::int64_t& number : numbers) number = number > 0 ? count++ : -1;
    return count;
}

std::vector<Ends> locate_rows(const StretchView& view, AirportFlows& flows) {
    const MasterProblem& master = view.master;
    const Instance& instance = master.instance();
    const Minutes first = instance.legs[master.rows().front()].departure;
    const Cost margin = overhead_scale(instance) / 4;
    std::vector<std::int64_t> numbers;
    flows.airports = number_airports(view, numbers);
    const auto place = [&](AirportId airport, Minutes time) {
        return Ends::Place{static_cast<int>(numbers[airport]), (time - first) / minutes_per_day};
    };
    std::vector<Ends> ends;
    ends.reserve(view.legs.size());
    for (const LegId id : view.legs) {
        const Leg& leg = instance.legs[id];
        // Near the end of its range, a dual's slack variable may take up the residual.
        const Cost dual = view.duals.legs[id];
        const bool takes_part = dual > master.least_dual(id) + margin && dual < master.greatest_dual(id) - margin;
        const Ends::Place from = place(leg.origin, leg.departure);
        const Leg& last = last_of_chain(master, id);
        ends.push_back({from, takes_part ? place(last.destination, last.arrival) : from});
    }
    for (const auto& [from, to] : ends) {
        flows.from.push_back(from.day * flows.airports + from.airport);
        flows.to.push_back(to.day * flows.airports + to.airport);
    }
    return ends;
}

/// What AirportFlows has for each cell, as a team adds it up.
struct CellSums {
    explicit CellSums(std::size_t cells) : imbalance(cells), restraint(cells), pinned(cells), tied(cells) {}

    std::vector<std::int64_t> imbalance;
    std::vector<std::int64_t> restraint;
    std::vector<std::int64_t> pinned;
    std::vector<std::int64_t> tied;
};

/// A column's coefficients telescope into one difference for each place where it leaves another cell than it
/// reached. The square of a sum of n terms is at most n times the sum of their squares.
void add_curvature(std::span<const std::int32_t> rows, std::int64_t step, const std::vector<Ends>& ends,
                   std::vector<std::pair<int, int>>& crossings, const AirportFlows& flows, CellSums& sums) {
    // Without branches, as about half of all joins cross, in no pattern.
    crossings.resize(std::max(crossings.size(), rows.size()));
    std::size_t count = 0;
    std::int32_t before = rows.back();
    for (const std::int32_t after : rows) {
        crossings[count] = {before, after};
        count += flows.to[before] != flows.from[after] ? 1 : 0;
        before = after;
    }
    const std::int64_t weight = step * static_cast<std::int64_t>(count);
    for (const auto& [first, second] : std::span(crossings).first(count)) {
        const Ends::Place reached = ends[first].to;
        const Ends::Place left = ends[second].from;
        if (reached.airport != left.airport) {
            sums.pinned[flows.to[first]] += 2 * weight;
            sums.pinned[flows.from[second]] += 2 * weight;
            continue;
        }
        const int days = std::abs(reached.day - left.day);
        const int earlier = std::min(flows.to[first], flows.from[second]);
        for (int day = 0; day < days; ++day) sums.tied[earlier + day * flows.airports] += weight * days;
    }
}

}  // namespace

AirportFlows pose_airport_flows(const StretchView& view, const PdhgProblem& problem, std::span<const float> residuals,
                                double share) {
    const MasterProblem& master = view.master;
    const auto& legs = master.instance().legs;
    Minutes last = legs[master.rows().back()].departure;
    for (std::size_t row = 0; !master.scope.forced_next.empty() && row < master.rows().size(); ++row)
        last = std::max(last, last_of_chain(master, master.rows()[row]).departure);
    const int days = (last - legs[master.rows().front()].departure) / minutes_per_day + 2;
    AirportFlows flows;
    const std::vector<Ends> ends = locate_rows(view, flows);
    const std::size_t cells = static_cast<std::size_t>(days) * flows.airports;
    CellSums sums(cells);
    for (std::size_t row = 0; row < view.window.own_size(); ++row) {
        if (flows.to[row] == flows.from[row]) continue;
        ++sums.imbalance[flows.to[row]];
        --sums.imbalance[flows.from[row]];
        // Rows that lack columns leave an imbalance that no potential can mend, and must not drive one far.
        const float square = residuals[row] * residuals[row];
        const std::int64_t restraint = to_fixed(3 * square * std::min(square, 1.0F));
        sums.restraint[flows.to[row]] += restraint;
        sums.restraint[flows.from[row]] += restraint;
    }
    std::vector<std::pair<int, int>> crossings;
    for (const PdhgColumn& column : problem.columns) {
        add_curvature(std::span(problem.entries).subspan(column.first_entry, column.length),
                      1 + to_fixed(column.step * master.primal_weight), ends, crossings, flows, sums);
    }
    for (auto* part : {&sums.imbalance, &sums.restraint, &sums.pinned, &sums.tied}) view.team.add_up(*part);
    for (std::size_t cell = 0; cell < cells; ++cell) {
        flows.imbalance.push_back(static_cast<float>(sums.imbalance[cell]));
        flows.restraint.push_back(
            static_cast<float>((1.0 / (2 * days) + from_fixed(sums.restraint[cell])) / master.proximal_steps.common()));
        flows.pinned.push_back(static_cast<float>(from_fixed(sums.pinned[cell]) / (share * master.primal_weight)));
        flows.tied.push_back(static_cast<float>(from_fixed(sums.tied[cell]) / (share * master.primal_weight)));
    }
    return flows;
}

}  // namespace crewpair
