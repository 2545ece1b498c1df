#pragma once

#include <vector>

#include "decomposition/column.hpp"

namespace crewpair {

struct Duals {
    /// What operating each leg earns.
    std::vector<Cost> legs;
    /// What a minute of credit costs at each base; never negative.
    std::vector<Cost> bases;

    template <class Steps>
    [[nodiscard]] Cost reduced_cost(Cost cost, BaseId base, double credit, const Steps& steps) const {
        Cost reduced = cost + bases[base] * credit;
        for (const Step step : steps) {
            if (step.operated()) reduced -= legs[step.leg()];
        }
        return reduced;
    }

    [[nodiscard]] Cost reduced_cost(const Column& column) const {
        return reduced_cost(column.cost, column.pairing.base, column.credit, column.pairing.steps);
    }
};

}  // namespace crewpair
