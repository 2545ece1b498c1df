#pragma once

#include <array>

#include "decomposition/pricer.hpp"
#include "pricing/appraisal.hpp"
#include "pricing/effort.hpp"
#include "pricing/links.hpp"
#include "pricing/network.hpp"
#include "pricing/pay_terms.hpp"
#include "pricing/task.hpp"

namespace crewpair {

/// A column is returned only if its reduced cost is below this.
inline constexpr Cost worth_returning = -1e-6;

/// The network as one task sees it: with its base, its duals and its level.
struct TaskView {
    /// By the calendar days of a pairing: their price in the mix of trip lengths, or `forbidden`. A pairing's last day
    /// lies within a few of its span, whatever the clocks do.
    using LengthFees = std::array<Cost, limits::pairing_span / minutes_per_day + 8>;

    const Network& network;
    const Scope& scope;
    const Duals& duals;
    const Links& links;
    /// As PricingSettings::deadheads.
    std::span<const std::uint8_t> deadheads;
    PricingTask task;
    Effort effort;

    /// Null without a regulation.
    const Law* law = network.book.law();
    std::span<const FdpLimits> fdp_tables = law == nullptr ? std::span<const FdpLimits>() : law->tables();
    AirportId home = network.instance.bases[task.base].airport;
    /// The most that a pairing may use, with the duty's edge left at zero. The law's fields have their own tests.
    Usage capacity = resource::credit.of(network.max_credit) | resource::legs.of(network.rules.max_duty_legs) |
                     resource::duties.of(network.rules.max_duties) | resource::incompatibility.of(links.limit()) |
                     resource::on_aircraft.of(1) | resource::of_the_law;
    std::vector<std::uint8_t> far_airports = find_far_airports();
    LengthFees length_fees = price_lengths();
    bool prices_lengths =
        std::any_of(length_fees.begin(), length_fees.end(), [](Cost fee) { return fee > 0 && fee < forbidden; });
    /// About when, on the base's clock.
    Minutes day_zero_ends = minutes_per_day + network.rules.day_starts - network.instance_time(0) % minutes_per_day -
                            network.instance.clocks[home].first_offset;

    /// Whether the high word of a Usage can be other than zero.
    [[nodiscard]] bool uses_high_word() const {
        return law != nullptr || links.any() || network.costs.aircraft_change > 0;
    }
    [[nodiscard]] bool holds(LegId leg) const { return leg >= task.first && leg < task.end; }
    [[nodiscard]] bool allows(Step step) const {
        const LegId leg = step.leg();
        if (!step.operated()) return deadheads.empty() || deadheads[leg] != 0;
        return is_operable(scope.legs[leg]) && has_own_fleet(leg);
    }
    [[nodiscard]] bool has_own_fleet(LegId leg) const { return network.instance.family_of(leg) == task.family; }
    [[nodiscard]] bool may_rest_at(AirportId airport) const {
        return airport != home && network.hotel[airport] < infinity;
    }
    /// Whether a crew of this base can take `next` right after `last`, by a connection or a layover.
    [[nodiscard]] bool can_follow(LegId last, LegId next) const {
        const Leg& from = network.legs[last];
        const Leg& to = network.legs[next];
        return from.destination == to.origin && may_follow(network.rules, from, to) &&
               (to.departure - from.arrival < network.min_layover || may_rest_at(to.origin));
    }
    /// The price of a crew for a duty that begins with this leg.
    [[nodiscard]] Cost duty_fee(LegId first) const {
        if (duals.quotas.empty()) return 0;
        const int row = network.instance.availability.row_of(task.base, network.instance.legs[first]);
        return row < 0 ? 0 : duals.quotas[row];
    }
    [[nodiscard]] Cost length_fee(int first_day, int last_day) const {
        return length_fees[std::min<std::size_t>(last_day - first_day + 1, length_fees.size() - 1)];
    }
    /// A dense index over the task's steps, below step_count().
    [[nodiscard]] std::size_t slot(Step step) const { return step.code - Step::operate(task.first).code; }
    [[nodiscard]] std::size_t step_count() const { return slot(Step::operate(task.end)); }

    /// A step's own part of the reduced cost: pay and base price for its credit, and its fee or its dual.
    [[nodiscard]] PayTerms terms_of(Step step) const {
        const int credit = network.credit_of(step);
        const Cost base_price = scope.legs[step.leg()] == LegState::lookahead ? 0 : duals.bases[task.base];
        PayTerms terms = PayTerms::alike(base_price * credit / network.credit_units +
                                         (step.operated() ? -duals.legs[step.leg()] : network.costs.deadhead));
        terms.by_credit += network.pay * credit;
        return terms;
    }

    /// What adds up along a duty.
    [[nodiscard]] Usage usage_of(Step step) const {
        const Usage usage = resource::credit.of(network.credit_of(step)) | resource::legs.of(1);
        if (law == nullptr || !step.operated()) return usage;
        return usage | resource::block.of(network.legs[step.leg()].duration()) | resource::operated.of(1);
    }

    /// To be joined to a duty's usage by a bitwise or.
    [[nodiscard]] Usage crew_of(Step step) const {
        if (law == nullptr || !step.operated()) return 0;
        const Leg& leg = network.legs[step.leg()];
        if (leg.pilots <= 2) return resource::crew;
        return resource::missing_pilots.of(FlightDuty().pilots - leg.pilots) |
               resource::rest_facility.of((1 << (rest_facility_on(leg, network.rules) - 1)) - 1);
    }

    /// Whether one of the law's tables allows a duty that first departs at `start`. Its `usage` holds the FDP's edge.
    [[nodiscard]] bool admits(Law::TableId table, Usage usage, Minutes start) const {
        const auto bits_set = [](int field) { return (field + 1) / 2; };
        return fdp_tables[table].admit({resource::operated.in(usage), resource::block.in(usage),
                                        resource::fdp_edge.in(usage)-start + network.rules.briefing,
                                        FlightDuty().pilots - bits_set(resource::missing_pilots.in(usage)),
                                        1 + bits_set(resource::rest_facility.in(usage))});
    }

    /// Whether a layover there can take a crew off its base's clock.
    [[nodiscard]] bool may_acclimate(AirportId airport) const { return law != nullptr && far_airports[airport] != 0; }

    /// For a duty that begins with `first`, if the crew is on its base's clock.
    [[nodiscard]] Law::TableId home_table(LegId first) const {
        return law == nullptr ? Law::loosest : law->table_for(home, network.instance.legs[first]);
    }

    /// The pay for the calendar days up to `time`, as if it accrued by the minute. It is for ranking only.
    [[nodiscard]] Cost day_pay_until(Minutes time) const {
        return network.day_pay / minutes_per_day * (time - day_zero_ends);
    }

    [[nodiscard]] Usage on_aircraft(Step step) const {
        return resource::on_aircraft.of(step.operated() && network.tracks_aircraft(step.leg()) ? 1 : 0);
    }

    [[nodiscard]] std::vector<std::uint8_t> find_far_airports() const {
        std::vector<std::uint8_t> far;
        for (AirportId airport = 0; law != nullptr && airport < std::ssize(network.hotel); ++airport)
            far.push_back(law->may_acclimate(home, airport) ? 1 : 0);
        return far;
    }

    [[nodiscard]] LengthFees price_lengths() const {
        const Instance& instance = network.instance;
        LengthFees fees{};
        for (int days = 0; days < std::ssize(fees); ++days) {
            const int row = duals.quotas.empty() ? -1 : instance.quota_for_days(days);
            fees[days] = days > network.rules.max_calendar_days ? forbidden : row < 0 ? 0 : duals.quotas[row];
        }
        return fees;
    }
};

}  // namespace crewpair
