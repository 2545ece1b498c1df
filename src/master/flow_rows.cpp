#include "master/flow_rows.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

/// Sets each row's cells and returns how many there are. Only airports with rows get cells.
int assign_cells(const MasterProblem& master, int days, AirportFlows& flows) {
    const Instance& instance = master.instance();
    const Minutes first = instance.legs[master.rows().front()].departure;
    std::vector<int> first_cell(instance.airport_names.size(), -1);
    const Cost margin = overhead_scale(instance) / 4;
    int cells = 0;
    const auto cell = [&](AirportId airport, Minutes time) {
        if (first_cell[airport] < 0) {
            first_cell[airport] = cells;
            cells += days;
        }
        return first_cell[airport] + (time - first) / minutes_per_day;
    };
    for (const LegId id : master.rows()) {
        const Leg& leg = instance.legs[id];
        // Near the end of its range, a dual's slack variable may take up the residual.
        const bool takes_part =
            master.duals.legs[id] > master.floor(id) + margin && master.duals.legs[id] < master.ceiling(id) - margin;
        flows.from.push_back(cell(leg.origin, leg.departure));
        flows.to.push_back(takes_part ? cell(leg.destination, leg.arrival) : flows.from.back());
    }
    return cells;
}

/// A column's coefficients telescope into one difference for each place where it leaves another cell than it
/// reached. The square of a sum of n terms is at most n times the sum of their squares.
void add_curvature(std::span<const std::int32_t> rows, float step, int days, AirportFlows& flows) {
    const auto leaves = [&](std::size_t i) { return flows.from[rows[i + 1 < rows.size() ? i + 1 : 0]]; };
    float weight = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) weight += flows.to[rows[i]] != leaves(i) ? step : 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const int early = std::min(flows.to[rows[i]], leaves(i));
        const int late = std::max(flows.to[rows[i]], leaves(i));
        if (early == late) continue;
        if (late - early < days && early % days + late - early < days) {
            for (int day = early; day < late; ++day) flows.tied[day] += weight * static_cast<float>(late - early);
        } else {
            flows.pinned[early] += 2 * weight;
            flows.pinned[late] += 2 * weight;
        }
    }
}

}  // namespace

AirportFlows pose_airport_flows(const MasterProblem& master, const PdhgProblem& problem,
                                std::span<const float> residuals, double share) {
    const auto& legs = master.instance().legs;
    const int days =
        (legs[master.rows().back()].departure - legs[master.rows().front()].departure) / minutes_per_day + 2;
    AirportFlows flows;
    const auto cells = static_cast<std::size_t>(assign_cells(master, days, flows));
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
    for (const PdhgColumn& column : problem.columns) {
        add_curvature(std::span(problem.entries).subspan(column.first_entry, column.length),
                      column.step / static_cast<float>(share), days, flows);
    }
    return flows;
}

}  // namespace crewpair
