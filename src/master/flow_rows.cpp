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

std::vector<Ends> locate_rows(const MasterProblem& master, AirportFlows& flows) {
    const Instance& instance = master.instance();
    const Minutes first = instance.legs[master.rows().front()].departure;
    const Cost margin = overhead_scale(instance) / 4;
    std::vector<int> numbers(instance.airport_names.size(), -1);
    const auto place = [&](AirportId airport, Minutes time) {
        if (numbers[airport] < 0) numbers[airport] = flows.airports++;
        return Ends::Place{numbers[airport], (time - first) / minutes_per_day};
    };
    std::vector<Ends> ends;
    ends.reserve(master.rows().size());
    for (const LegId id : master.rows()) {
        const Leg& leg = instance.legs[id];
        // Near the end of its range, a dual's slack variable may take up the residual.
        const Cost dual = master.duals.legs[id];
        const bool takes_part = dual > master.floor(id) + margin && dual < master.ceiling(id) - margin;
        const Ends::Place from = place(leg.origin, leg.departure);
        ends.push_back({from, takes_part ? place(leg.destination, leg.arrival) : from});
    }
    for (const auto& [from, to] : ends) {
        flows.from.push_back(from.day * flows.airports + from.airport);
        flows.to.push_back(to.day * flows.airports + to.airport);
    }
    return ends;
}

/// A column's coefficients telescope into one difference for each place where it leaves another cell than it
/// reached. The square of a sum of n terms is at most n times the sum of their squares.
void add_curvature(std::span<const std::int32_t> rows, float step, const std::vector<Ends>& ends,
                   std::vector<std::pair<int, int>>& crossings, AirportFlows& flows) {
    // Without branches, as about half of all joins cross, in no pattern.
    crossings.resize(std::max(crossings.size(), rows.size()));
    std::size_t count = 0;
    std::int32_t before = rows.back();
    for (const std::int32_t after : rows) {
        crossings[count] = {before, after};
        count += flows.to[before] != flows.from[after] ? 1 : 0;
        before = after;
    }
    const float weight = step * static_cast<float>(count);
    for (const auto& [first, second] : std::span(crossings).first(count)) {
        const Ends::Place reached = ends[first].to;
        const Ends::Place left = ends[second].from;
        if (reached.airport != left.airport) {
            flows.pinned[flows.to[first]] += 2 * weight;
            flows.pinned[flows.from[second]] += 2 * weight;
            continue;
        }
        const int days = std::abs(reached.day - left.day);
        const int earlier = std::min(flows.to[first], flows.from[second]);
        for (int day = 0; day < days; ++day)
            flows.tied[earlier + day * flows.airports] += weight * static_cast<float>(days);
    }
}

}  // namespace

AirportFlows pose_airport_flows(const MasterProblem& master, const PdhgProblem& problem,
                                std::span<const float> residuals, double share) {
    const auto& legs = master.instance().legs;
    const int days =
        (legs[master.rows().back()].departure - legs[master.rows().front()].departure) / minutes_per_day + 2;
    AirportFlows flows;
    const std::vector<Ends> ends = locate_rows(master, flows);
    const std::size_t cells = static_cast<std::size_t>(days) * flows.airports;
    const auto stride = static_cast<float>(master.strides.common());
    flows.imbalance.assign(cells, 0);
    flows.pinned.assign(cells, 0);
    flows.tied.assign(cells, 0);
    flows.restraint.assign(cells, 1 / (2 * stride * static_cast<float>(days)));
    for (std::size_t row = 0; row < residuals.size(); ++row) {
        if (flows.to[row] == flows.from[row]) continue;
        flows.imbalance[flows.to[row]] += 1;
        flows.imbalance[flows.from[row]] -= 1;
        // Rows that lack columns leave an imbalance that no potential can mend, and must not drive one far.
        const float square = residuals[row] * residuals[row];
        const float restraint = 3 * square * std::min(square, 1.0F) / stride;
        flows.restraint[flows.to[row]] += restraint;
        flows.restraint[flows.from[row]] += restraint;
    }
    std::vector<std::pair<int, int>> crossings;
    for (const PdhgColumn& column : problem.columns) {
        add_curvature(std::span(problem.entries).subspan(column.first_entry, column.length),
                      column.step / static_cast<float>(share), ends, crossings, flows);
    }
    return flows;
}

}  // namespace crewpair
