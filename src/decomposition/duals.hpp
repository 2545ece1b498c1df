#pragma once

#include <vector>

#include "decomposition/column.hpp"
#include "model/instance.hpp"

namespace crewpair {

struct Duals {
    /// What operating each leg earns.
    std::vector<Cost> legs;
    /// What a minute of credit costs at each base; negative at one that is short of its minimum.
    std::vector<Cost> bases;
    /// What counting against each of the instance's quotas costs; never negative. Empty for nothing.
    std::vector<Cost> quotas = {};

    template <class Steps>
    [[nodiscard]] Cost reduced_cost(const Instance& instance, Cost cost, BaseId base, double credit,
                                    const Steps& steps) const {
        Cost reduced = cost + bases[base] * credit;
        for (const Step step : steps) {
            if (step.operated()) reduced -= legs[step.leg()];
        }
        return quotas.empty() ? reduced : reduced + quota_fees(instance, base, steps);
    }

    [[nodiscard]] Cost reduced_cost(const Instance& instance, const Column& column) const {
        return reduced_cost(instance, column.cost, column.pairing.base, column.credit, column.pairing.steps);
    }

    template <class Steps>
    [[nodiscard]] Cost quota_fees(const Instance& instance, BaseId base, const Steps& steps) const {
        Cost fees = 0;
        instance.for_each_quota(base, steps, [&](int row) { fees += quotas[row]; });
        return fees;
    }
};

}  // namespace crewpair
