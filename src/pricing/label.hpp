#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "pricing/completion.hpp"
#include "pricing/task_view.hpp"

namespace crewpair {

/// The beginning of a pairing: as it arrives from a leg, or with the connection or layover that it then makes. Its
/// members are the resource extension functions of the forward direction, but for the RuleBook's.
struct Label {
    PayTerms terms;
    /// Credit, legs, edge and the law's fields are those of the open duty, which counts among the duties.
    Usage usage = 0;
    /// Its first departure.
    Minutes start = 0;
    /// For its owner to say how it came about.
    std::int32_t origin = -1;
    /// The house rules' counters, at least.
    Tally tally = 0;
    std::int16_t first_day = 0;
    /// Its class among HouseBounds::beginnings().
    std::uint16_t beginning = 0;
    /// Under a regulation: the limits on the open duty, and whether the crew is still acclimated to its base.
    /// Without the RuleBook, which knows, they are what can be said for sure.
    Law::TableId fdp_table = Law::loosest;
    bool keeps_home_clock = true;

    /// A crew at its base that is about to board `first`.
    [[nodiscard]] static Label before(const TaskView& view, Step first) {
        const Network& network = view.network;
        const Minutes departure = network.legs[first.leg()].departure;
        // The debriefing is counted here too, so that a pairing's end is its last arrival.
        const Minutes paid_from = departure - network.rules.briefings();
        const AirportId airport = network.legs[first.leg()].origin;
        Label label{PayTerms::alike(network.instance.commitments.change_price + view.fares_out[airport] -
                                    view.allowance - network.per_diem * paid_from),
                    view.links.entering(first), departure};
        label.first_day = view.days[first.leg()].of_report;
        label.beginning = static_cast<std::uint16_t>(view.bounds.beginnings().of(view.task.base, first));
        label.keeps_home_clock = airport == view.home || !view.may_acclimate(airport);
        label.terms.by_trip_rig -= network.trip_rig * paid_from;
        label.terms.by_days -= network.day_pay * (label.first_day - 1);
        return label.reporting(view, first.leg());
    }

    /// With its duty closed after `last`, and a hotel paid.
    [[nodiscard]] Label resting(const TaskView& view, const Leg& last) const {
        const Network& network = view.network;
        Label label = *this;
        label.terms = with_duty_paid(network, last) + network.hotel[last.destination];
        label.usage &= resource::pairing_wide;
        label.tally &= view.bounds.pairing_wide();
        label.keeps_home_clock = keeps_home_clock && !view.may_acclimate(last.destination);
        label.fdp_table = Law::loosest;
        return label;
    }

    /// After a rest, with a duty that begins with `first`.
    [[nodiscard]] Label reporting(const TaskView& view, LegId first) const {
        const Network& network = view.network;
        const Minutes time = network.legs[first].departure;
        Label label =
            charged(view.duty_fee(first), resource::duties.of(1) + resource::duty_edge.of(network.countdown(time)));
        label.terms.by_duty_rig -= network.duty_rig * (time - network.rules.briefings());
        return label;
    }

    [[nodiscard]] Label charged(Cost fee, Usage extra) const {
        Label label = *this;
        label.terms = terms + fee;
        label.usage += extra;
        return label;
    }

    [[nodiscard]] Label charged(Charge charge) const {
        Label label = charged(charge.fee, 0);
        label.tally += charge.tally;
        return label;
    }

    /// With the fee and the limits that the RuleBook has for the step that it is about to board. `state` has taken it.
    [[nodiscard]] Label ruled(const TaskView& view, Cost fee, const TripState& state) const {
        Label label = charged(fee, 0);
        if (view.bounds.guards() != 0)
            label.tally = view.network.book.tally_of(state) - view.tally_of(state.trip.last_step);
        if (view.law == nullptr) return label;
        label.fdp_table = view.law->table_in_force(state.counters);
        label.keeps_home_clock = view.law->keeps_home_clock(state.trip, state.counters);
        return label;
    }

    /// Having arrived from `last`, and about to board `next`.
    [[nodiscard]] Label going_on(const TaskView& view, Step last, Step next) const {
        const Network& network = view.network;
        const Leg& from = network.legs[last.leg()];
        const Leg& to = network.legs[next.leg()];
        const Usage incompatibility = view.links.between(last, next);
        const Cost fare = network.lane_between(from, to).fare - view.duals.attraction.between(last, next);
        if (to.departure - from.arrival >= network.min_layover) {
            return resting(view, from).reporting(view, next.leg()).charged(fare, incompatibility);
        }
        const bool changes = last.operated() && next.operated() && changes_aircraft(from, to);
        return charged(fare + (changes ? network.costs.aircraft_change : 0), incompatibility);
    }

    /// Having flown `step`.
    [[nodiscard]] Label after(const TaskView& view, Step step) const {
        Label label = *this;
        label.terms = terms + view.terms_of(step);
        label.usage = (usage + view.usage_of(step)) | view.crew_of(step);
        label.tally += view.tally_of(step);
        return label;
    }

    /// The reduced cost of the pairing that ends here, with `last`, but for RuleBook::finish. Infinite if it may not.
    [[nodiscard]] Cost ending_with(const TaskView& view, Step last) const {
        const Network& network = view.network;
        const Leg& leg = network.legs[last.leg()];
        if (view.fares_home[leg.destination] == forbidden) return infinity;
        if (resource::incompatibility.in(usage + view.links.leaving(last)) > view.links.limit()) return infinity;
        const Completion nothing = Completion::at_base_after(view, last.leg());
        const Cost cost = (with_duty_paid(network, leg) + nothing.terms).greatest();
        return start < nothing.earliest_start
                   ? infinity
                   : cost + TaskView::fee_for_days(view.length_fees, first_day, nothing.last_day);
    }

    class Join;

    [[nodiscard]] Minutes duty_start(const Network& network) const {
        return network.countdown(resource::duty_edge.in(usage));
    }

private:
    [[nodiscard]] PayTerms with_duty_paid(const Network& network, const Leg& last) const {
        return terms.closed(network.top_up(resource::credit.in(usage)), network.duty_rig * last.arrival);
    }
};

/// A label that is about to board a step, put before completions that begin with it. If one fits, the label may board
/// the step as far as the limits outside the RuleBook go.
class Label::Join {
public:
    Join(const TaskView& view, const Label& label)
        : view_(view),
          label_(label),
          duty_began_(label.duty_start(view.network)),
          end_fees_(&view.least_end_fees[label.beginning * view.bounds.endings().count()]) {
        const Usage capacity = view.capacity | resource::duty_edge.mask();
        // Nothing fits into no room, as every completion has a leg.
        if (!within(label.usage, capacity) || !view.bounds.admits(label.tally)) return;
        // The open duty is counted by the label and by the completion.
        room_ = (((capacity - label.usage) & ~resource::duty_edge.mask()) + resource::duties.of(1)) | resource::crew |
                resource::duty_edge.of(duty_began_ + view.network.max_duty_span);
        if (label.keeps_home_clock) room_ &= ~resource::foreign_clock.mask();
    }

    /// The reduced cost of the whole if it fits and is less than `limit`; otherwise `limit`.
    [[nodiscard]] Cost cost_below(const Completion& way, Cost limit) const {
        PayTerms joined = label_.terms + way.terms;
        if (joined.greatest() >= limit || !within(way.usage, room_) || label_.start < way.earliest_start) return limit;
        joined.by_credit += view_.network.top_up(resource::credit.in(label_.usage) + resource::credit.in(way.usage));
        const Cost cost = joined.greatest() + end_fees_[way.ending] +
                          TaskView::fee_for_days(view_.least_length_fees, label_.first_day, way.last_day);
        return cost < limit && view_.bounds.admits(label_.tally + way.tally) && law_admits(way) ? cost : limit;
    }

    /// Finds the way that brings the whole furthest below `total`, and lowers `total` to that. Null if there is none.
    [[nodiscard]] const Completion* best(std::span<const Completion> ways, Cost& total,
                                         bool cheapest_first = false) const {
        const Completion* found = nullptr;
        for (const Completion& way : ways) {
            if (label_.terms.by_credit + way.terms.by_credit >= total) {
                if (cheapest_first) break;
                continue;
            }
            const Cost cost = cost_below(way, total);
            if (cost < total) found = &way;
            total = cost;
        }
        return found;
    }

private:
    [[nodiscard]] bool law_admits(const Completion& way) const {
        if (resource::operated.in(way.usage) == 0) return true;
        constexpr Usage counted = resource::block.mask() | resource::operated.mask();
        return view_.admits(label_.fdp_table, ((label_.usage & counted) + way.usage) | (label_.usage & resource::crew),
                            duty_began_);
    }

    const TaskView& view_;
    const Label& label_;
    Minutes duty_began_;
    /// By ending.
    const Cost* end_fees_;
    Usage room_ = 0;
};

}  // namespace crewpair
