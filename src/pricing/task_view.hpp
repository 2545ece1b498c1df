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
    /// It is taken off every pairing, so that those whose reduced cost is under it price below zero.
    Cost allowance = 0;

    /// Null without a regulation.
    const Law* law = network.book.law();
    std::span<const FdpLimits> fdp_tables = law == nullptr ? std::span<const FdpLimits>() : law->tables();
    AirportId home = network.instance.bases[task.base].airport;
    std::span<const Network::Days> days = network.days_from(home);
    /// By airport: what it costs to begin a pairing there, and to end one; or `forbidden`.
    std::vector<Cost> fares_out = list_fares(true);
    std::vector<Cost> fares_home = list_fares(false);
    bool has_house_rules = network.book.has_house_rules();
    const HouseBounds& bounds = network.book.bounds();
    Ledger ledger = {duals.quotas.empty() ? std::span<const Cost>()
                                          : std::span(duals.quotas).subspan(network.instance.first_plan_limit())};
    /// The most that a pairing may use, with the duty's edge left at zero. The law's fields have their own tests.
    Usage capacity = resource::credit.of(network.max_credit) | resource::legs.of(network.rules.max_duty_legs) |
                     resource::duties.of(network.rules.max_duties) | resource::incompatibility.of(links.limit()) |
                     resource::on_aircraft.of(1) | resource::of_the_law;
    std::vector<std::uint8_t> far_airports = find_far_airports();
    LengthFees length_fees = price_lengths();
    /// Those with HouseBounds::of_days on top.
    LengthFees least_length_fees = bound_lengths();
    /// HouseBounds::of_ends, by beginning and then by ending.
    std::vector<Cost> least_end_fees = bound_ends();
    bool prices_lengths =
        std::any_of(length_fees.begin(), length_fees.end(), [](Cost fee) { return fee > 0 && fee < forbidden; });
    /// About when, on the base's clock.
    Minutes day_zero_ends = minutes_per_day + network.rules.day_starts - network.instance_time(0) % minutes_per_day -
                            network.instance.clocks[home].first_offset;

    /// Whether the high word of a Usage can be other than zero.
    [[nodiscard]] bool uses_high_word() const { return law != nullptr || links.any() || network.counts_changes; }
    [[nodiscard]] bool holds(LegId leg) const { return leg >= task.first && leg < task.end; }
    [[nodiscard]] bool allows(Step step) const {
        const LegId leg = step.leg();
        const bool is_offered = step.operated() ? is_operable(scope.legs[leg]) && has_own_fleet(leg)
                                                : deadheads.empty() || deadheads[leg] != 0;
        return is_offered && leg_fee(step) != forbidden;
    }
    [[nodiscard]] Cost leg_fee(Step step) const {
        return has_house_rules ? network.book.house().leg_fee(task.base, step, ledger) : 0;
    }
    [[nodiscard]] Tally tally_of(Step step) const { return bounds.guards() == 0 ? 0 : bounds.of_leg(task.base, step); }
    /// For two steps that are known, where a timeline has only their classes.
    [[nodiscard]] Charge charge_between(Step last, Step next) const {
        const Leg& from = network.legs[last.leg()];
        const Leg& to = network.legs[next.leg()];
        const Minutes gap = to.departure - from.arrival;
        const bool rests = gap >= network.min_layover;
        if (!bounds.charges(rests)) return {};
        const int changes = last.operated() && next.operated() && changes_aircraft(from, to) ? 1 : 0;
        return bounds.of_passage(
            task.base, {last, next, rests, {gap, gap}, {changes, changes}, network.lane_between(from, to).transfer},
            ledger);
    }
    /// Times in one stretch may share a front, though the house rules charge the waits for them differently.
    [[nodiscard]] int stretch_of(Minutes time, bool rests) const {
        const Minutes length = rests ? effort.layover_stretch : effort.connection_stretch;
        return length == 0 ? 0 : time / length;
    }
    [[nodiscard]] bool has_own_fleet(LegId leg) const { return network.instance.family_of(leg) == task.family; }
    [[nodiscard]] bool may_rest_on(const Network::Lane& lane) const {
        return lane.from != home && lane.to != home && network.hotel[lane.from] < infinity;
    }
    /// Whether a crew of this base can take `next` right after `last`, by a connection or a layover.
    [[nodiscard]] bool can_follow(LegId last, LegId next) const {
        const Leg& from = network.legs[last];
        const Leg& to = network.legs[next];
        return may_follow(network.instance, network.rules, from, to) &&
               (to.departure - from.arrival < network.min_layover || may_rest_on(network.lane_between(from, to)));
    }
    /// The price of a crew for a duty that begins with this leg.
    [[nodiscard]] Cost duty_fee(LegId first) const {
        if (duals.quotas.empty()) return 0;
        const int row = network.instance.availability.row_of(task.base, network.instance.legs[first]);
        return row < 0 ? 0 : duals.quotas[row];
    }
    [[nodiscard]] static Cost fee_for_days(const LengthFees& fees, int first_day, int last_day) {
        return fees[std::min<std::size_t>(last_day - first_day + 1, fees.size() - 1)];
    }
    /// A dense index over the task's steps, below step_count().
    [[nodiscard]] std::size_t slot(Step step) const { return step.code - Step::operate(task.first).code; }
    [[nodiscard]] std::size_t step_count() const { return slot(Step::operate(task.end)); }

    /// A step's own part of the reduced cost: pay and base price for its credit, its fees and its dual.
    [[nodiscard]] PayTerms terms_of(Step step) const {
        const int credit = network.credit_of(step);
        const Cost base_price = scope.legs[step.leg()] == LegState::lookahead ? 0 : duals.bases[task.base];
        PayTerms terms = PayTerms::alike(base_price * credit / network.credit_units + leg_fee(step) +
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

    // For the members above.
    [[nodiscard]] std::vector<Cost> list_fares(bool outbound) const;
    [[nodiscard]] std::vector<std::uint8_t> find_far_airports() const;
    [[nodiscard]] LengthFees price_lengths() const;
    [[nodiscard]] LengthFees bound_lengths() const;
    [[nodiscard]] std::vector<Cost> bound_ends() const;
};

}  // namespace crewpair
