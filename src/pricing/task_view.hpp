#pragma once

#include "decomposition/pricer.hpp"
#include "pricing/appraisal.hpp"
#include "pricing/effort.hpp"
#include "pricing/links.hpp"
#include "pricing/network.hpp"
#include "pricing/task.hpp"

namespace crewpair {

/// A column is returned only if its reduced cost is below this.
inline constexpr Cost worth_returning = -1e-6;

/// The network as one task sees it: with its base, its duals and its level.
struct TaskView {
    const Network& network;
    const Scope& scope;
    const Duals& duals;
    const Links& links;
    /// As PricingSettings::rides.
    std::span<const std::uint8_t> rides;
    PricingTask task;
    Effort effort;
    /// The most that a pairing may use, with the duty's edge left at zero.
    Usage capacity = resource::credit.of(network.max_half_minutes) |
                     resource::legs.of(network.instance.rules.max_duty_legs) |
                     resource::duties.of(network.instance.rules.max_duties) |
                     resource::incompatibility.of(links.limit()) | resource::on_aircraft.of(1);

    [[nodiscard]] AirportId home() const { return network.instance.bases[task.base].airport; }
    [[nodiscard]] bool holds(LegId leg) const { return leg >= task.first && leg < task.end; }
    [[nodiscard]] bool allows(Step step) const {
        return is_operable(scope.legs[step.leg()]) || (!step.operated() && (rides.empty() || rides[step.leg()] != 0));
    }
    /// Whether a crew of this base can take `next` right after `last`, by a connection or a layover.
    [[nodiscard]] bool can_follow(LegId last, LegId next) const {
        const Leg& from = network.legs[last];
        const Minutes gap = network.legs[next].departure - from.arrival;
        return from.destination == network.legs[next].origin && gap >= network.min_connection &&
               (gap < network.min_layover || from.destination != home());
    }
    /// A dense index over the task's steps, below step_count().
    [[nodiscard]] std::size_t slot(Step step) const { return step.code - Step::operate(task.first).code; }
    [[nodiscard]] std::size_t step_count() const { return slot(Step::operate(task.end)); }

    /// A step's own part of the reduced cost: pay and base price for its credit, and its fee or its dual.
    [[nodiscard]] Cost cost_of(Step step) const {
        const Cost base_price = scope.legs[step.leg()] == LegState::lookahead ? 0 : duals.bases[task.base];
        const Cost for_credit = (network.pay + base_price) * 0.5 * half_minutes(network.legs[step.leg()], step);
        return for_credit + (step.operated() ? -duals.legs[step.leg()] : network.instance.costs.deadhead);
    }

    [[nodiscard]] Usage usage_of(Step step) const {
        return resource::credit.of(half_minutes(network.legs[step.leg()], step)) | resource::legs.of(1);
    }

    [[nodiscard]] Usage on_aircraft(Step step) const {
        return resource::on_aircraft.of(step.operated() && network.tracks_aircraft(step.leg()) ? 1 : 0);
    }
};

}  // namespace crewpair
