#pragma once

#include <span>
#include <vector>

#include "decomposition/arc_table.hpp"
#include "decomposition/column.hpp"

namespace crewpair {

struct Duals {
    /// What operating each leg earns.
    std::vector<Cost> legs;
    /// What a minute of credit costs at each base; negative at one that is short of its minimum.
    std::vector<Cost> bases;
    /// What a unit of each of the instance's quotas costs, and then of each cut; never negative. Empty for nothing.
    std::vector<Cost> quotas = {};
    /// What a pairing earns for these arcs, which draws an LP solution towards them. No bound holds under any.
    ArcTable attraction = {};

    [[nodiscard]] Cost reduced_cost(Cost cost, BaseId base, double credit, std::span<const Step> steps,
                                    std::span<const QuotaUse> uses) const {
        Cost reduced = cost + bases[base] * credit;
        for (const Step step : steps) {
            if (step.operated()) reduced -= legs[step.leg()];
        }
        return reduced + quota_fees(uses) - attraction.along(steps);
    }

    [[nodiscard]] Cost reduced_cost(const Column& column) const {
        return reduced_cost(column.cost, column.pairing.base, column.credit, column.pairing.steps, column.quotas);
    }

    [[nodiscard]] Cost quota_fees(std::span<const QuotaUse> uses) const {
        Cost fees = 0;
        if (quotas.empty()) return fees;
        for (const auto [quota, amount] : uses) fees += quotas[quota] * amount;
        return fees;
    }
};

}  // namespace crewpair
