#include "rules/house/house_book.hpp"

namespace crewpair {
namespace {

/// A comparison that is not exact tells about so many values of a quantity apart.
constexpr int rough_levels = 4;

auto exactly(std::span<const int> slots) {
    return [slots](int slot) { return Interval{slots[slot], slots[slot]}; };
}

void mark_value(int value, int saturation, Trend trend, Wait wait, Marks& marks) {
    value = std::min(value, saturation);
    if (!wait.exact && saturation > rough_levels) {
        value = value * rough_levels / saturation;
        saturation = rough_levels;
    }
    if (trend.rises) marks.add(value, saturation);
    if (trend.falls) marks.add(saturation - value, saturation);
}

void mark_first_step(const Gauge& gauge, BaseId base, Step first, Wait wait, Marks& marks) {
    const Meter::Ranking& ranking = gauge.meter.first_ranking();
    if (ranking.highest == 0) return;
    const Trend by_rank = Trend{.rises = true, .falls = !ranking.is_ordered}.through(gauge.trend);
    mark_value(ranking.ranks[gauge.meter.first().of(base, first)], ranking.highest, by_rank, wait, marks);
}

}  // namespace

HouseBook::HouseBook(const Instance& instance, const Rules& rules)
    : instance_(instance), rules_(rules), meters_(instance, rules) {}

Cost HouseBook::leg_fee(BaseId base, Step step, const Ledger& ledger) const {
    Cost fee = 0;
    for (const Gauge& gauge : meters_.on(Unit::leg)) {
        if (gauge.sink != Gauge::Sink::counter)
            fee += ledger.book(gauge, gauge.meter.least(gauge.meter.first().of(base, step), 0, exactly({})));
    }
    return fee;
}

Cost HouseBook::charge(Unit unit, BaseId base, Step first, Step last, std::span<int> slots,
                       const Ledger& ledger) const {
    Cost fee = 0;
    for (const Gauge& gauge : meters_.on(unit)) {
        const Meter& meter = gauge.meter;
        const double amount = meter.least(meter.first().of(base, first), meter.last().of(base, last), exactly(slots));
        if (gauge.sink == Gauge::Sink::counter) {
            slots[gauge.target] += gauge.steps_in(amount);
        } else if (unit != Unit::leg) {
            fee += ledger.book(gauge, amount);
        }
    }
    return fee;
}

bool HouseBook::is_doomed(Unit unit, BaseId base, Step first, std::span<const int> slots) const {
    const auto so_far = [slots](int slot) { return Interval{slots[slot]}; };
    return std::ranges::any_of(meters_.on(unit), [&](const Gauge& gauge) {
        const Meter& meter = gauge.meter;
        return meter.forbids() && meter.least(meter.first().of(base, first), Meter::any_class, so_far) == forbidden;
    });
}

Cost HouseBook::take(const Trip& before, const Trip& after, std::span<int> slots, const Ledger& ledger) const {
    const Leg& leg = *after.last;
    const BaseId base = after.base;
    Cost fee = 0;
    if (before.last != nullptr) {
        const bool rests = after.duty_legs == 1;
        if (rests) fee += close_duty(before, slots, ledger);
        slots[slot::gap] = leg.departure - before.last->arrival;
        slots[slot::rest] = instance_.rest_between(rules_, *before.last, leg);
        slots[slot::transfer] = leg.origin == before.last->destination ? 0 : 1;
        const bool operates_both = before.last_step.operated() && after.last_step.operated();
        slots[slot::aircraft_change] = operates_both && changes_aircraft(*before.last, leg) ? 1 : 0;
        fee += charge(rests ? Unit::layover : Unit::connection, base, before.last_step, after.last_step, slots, ledger);
        for (const HouseMeters::Counter& counter : meters_.counters()) {
            if (rests && counter.within == Unit::duty) slots[counter.quantity.slot] = 0;
        }
    }
    fee += charge(Unit::leg, base, after.last_step, after.last_step, slots, ledger);
    slots[slot::duty_span] = leg.arrival - after.duty_first->departure + rules_.briefings();
    slots[slot::pairing_span] = leg.arrival - after.first->departure + rules_.briefings();
    const bool has_no_future = is_doomed(Unit::duty, base, after.duty_first_step, slots) ||
                               is_doomed(Unit::pairing, base, after.first_step, slots);
    return has_no_future ? forbidden : fee;
}

Cost HouseBook::close_duty(const Trip& trip, std::span<int> slots, const Ledger& ledger) const {
    return charge(Unit::duty, trip.base, trip.duty_first_step, trip.last_step, slots, ledger);
}

Cost HouseBook::finish(const Trip& trip, std::span<int> slots, const Ledger& ledger) const {
    const Cost fee = close_duty(trip, slots, ledger);
    slots[slot::days] = instance_.calendar_days(rules_, trip.base, *trip.first, *trip.last);
    return fee + charge(Unit::pairing, trip.base, trip.first_step, trip.last_step, slots, ledger);
}

void HouseBook::mark(const Trip& trip, Wait wait, std::span<const int> slots, Marks& marks) const {
    for (const HouseMeters::Counter& counter : meters_.counters()) {
        if (wait.resting && counter.within == Unit::duty) continue;
        const auto [trend, saturation] = meters_.influence(counter.quantity.slot);
        mark_value(slots[counter.quantity.slot], saturation, trend, wait, marks);
    }
    for (const Gauge& gauge : meters_.on(Unit::pairing))
        mark_first_step(gauge, trip.base, trip.first_step, wait, marks);
    for (const Gauge& gauge : meters_.on(wait.resting ? Unit::layover : Unit::connection))
        mark_gap(gauge, trip, wait, slots, marks);
    // Dominance prefers later starts anyway.
    if (meters_.influence(slot::pairing_span).trend.falls || meters_.influence(slot::days).trend.falls)
        marks.add(since_start(instance_, trip.first->departure));
    if (wait.resting) return;
    for (const Gauge& gauge : meters_.on(Unit::duty))
        mark_first_step(gauge, trip.base, trip.duty_first_step, wait, marks);
    if (meters_.influence(slot::duty_span).trend.falls) marks.add(since_start(instance_, trip.duty_first->departure));
    // An arc of its own keeps a crew on its aircraft, which serves dominance only if that is never the worse way.
    if (wait.exact && meters_.influence(slot::aircraft_change).trend.falls) {
        const int tail = trip.last_step.operated() ? trip.last->tail + 1 : 0;
        mark_value(tail, static_cast<int>(instance_.tail_names.size()), {true, true}, wait, marks);
    }
}

void HouseBook::mark_gap(const Gauge& gauge, const Trip& trip, Wait wait, std::span<const int> slots,
                         Marks& marks) const {
    const Meter& meter = gauge.meter;
    const int first = meter.first().of(trip.base, trip.last_step);
    const auto is_of_duty = [](const Meter::Input& input) { return input.slot >= slot::duty_span; };
    const auto inputs_of_gap = std::ranges::count_if(meter.inputs(), std::not_fn(is_of_duty));
    const int waited = meter.slot_of_minimum();
    if ((waited == slot::gap || waited == slot::rest) && inputs_of_gap == 1 && meter.last_ranking().highest == 0) {
        // All that matters is when the trip may go on, and most trips need no more than the shortest wait.
        const Minutes needed = meter.minimum(first, 0, exactly(slots));
        const Minutes anyway = !wait.resting ? 0 : rules_.min_rest + (waited == slot::gap ? rules_.briefings() : 0);
        return marks.add(needed <= anyway ? 0 : since_start(instance_, trip.last->arrival + needed));
    }
    mark_first_step(gauge, trip.base, trip.last_step, wait, marks);
    Trend by_wait;
    for (const Meter::Input& input : meter.inputs()) {
        const Trend trend = input.trend.through(gauge.trend);
        if (is_of_duty(input) && wait.resting) mark_value(slots[input.slot], input.saturation, trend, wait, marks);
        if (input.slot == slot::gap || input.slot == slot::rest) by_wait = by_wait | trend;
    }
    if (!wait.exact && !meter.forbids()) return;
    const Trend own = (meter.trend(slot::gap, first) | meter.trend(slot::rest, first)).through(gauge.trend);
    const Minutes arrival = since_start(instance_, trip.last->arrival);
    if (by_wait.falls) marks.add(own.falls ? arrival : 0);
    if (by_wait.rises) marks.add(own.rises ? Marks::most - arrival : 0);
}

}  // namespace crewpair
