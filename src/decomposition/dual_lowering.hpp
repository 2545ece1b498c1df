#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "decomposition/scope.hpp"

namespace crewpair {

/// Lowers the duals of the scope's rows, by little in all, until none of `count` paths prices below zero.
/// `reduced_cost_of(path)` must follow `duals`.
template <class StepsOf, class ReducedCostOf>
void lower_duals(const Scope& scope, int count, const StepsOf& steps_of, const ReducedCostOf& reduced_cost_of,
                 std::vector<Cost>& duals) {
    std::vector<std::pair<Cost, int>> violated;
    // The blame on a leg is the sum of the violations that it has a part in.
    std::vector<Cost> blame(duals.size());
    for (int path = 0; path < count; ++path) {
        const Cost reduced_cost = reduced_cost_of(path);
        if (reduced_cost >= 0) continue;
        violated.emplace_back(reduced_cost, path);
        for (const Step step : steps_of(path))
            blame[step.leg()] -= step.operated() && has_row(scope.legs[step.leg()]) ? reduced_cost : 0;
    }
    std::sort(violated.begin(), violated.end());
    const auto weight = [&](Step step) { return step.operated() ? blame[step.leg()] * blame[step.leg()] : 0; };
    for (const auto& [was, path] : violated) {
        const Cost reduced_cost = reduced_cost_of(path);
        if (reduced_cost >= 0) continue;
        double total = 0;
        for (const Step step : steps_of(path)) total += weight(step);
        if (total <= 0) continue;
        for (const Step step : steps_of(path)) duals[step.leg()] += reduced_cost * weight(step) / total;
    }
}

}  // namespace crewpair
