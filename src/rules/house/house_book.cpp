#include "rules/house/house_book.hpp"

namespace crewpair {
namespace {

/// A comparison that is not exact tells about so many values of a quantity apart.
constexpr int rough_levels = 4;

auto exactly(std::span<const int> slots) {
    return [slots](int slot) { return Interval{slots[slot], slots[slot]}; };
}

void resource_value(int value, int saturation, Trend trend, Wait wait, ResourceKey& resources) {
    value = std::min(value, saturation);
    if (!wait.exact && saturation > rough_levels) {
        value = value * rough_levels / saturation;
        saturation = rough_levels;
    }
    if (trend.rises) resources.add(value, saturation);
    if (trend.falls) resources.add(saturation - value, saturation);
}

void list_first_step(const Gauge& gauge, BaseId base, Step first, Wait wait, ResourceKey& resources) {
    const ChargeTable::Ranking& ranking = gauge.table.first_ranking();
    if (ranking.highest == 0) return;
    const Trend by_rank = Trend{.rises = true, .falls = !ranking.is_ordered}.through(gauge.trend);
    resource_value(ranking.ranks[gauge.table.first().of(base, first)], ranking.highest, by_rank, wait, resources);
}

}  // namespace

HouseBook::HouseBook(const Instance& instance, const Rules& rules)
    : instance_(instance), rules_(rules), tables_(instance, rules) {}

Cost HouseBook::leg_fee(BaseId base, Step step, const Ledger& ledger) const {
    Cost fee = 0;
    for (const Gauge& gauge : tables_.on(Unit::leg)) {
        if (gauge.sink != Gauge::Sink::counter)
            fee += ledger.book(gauge, gauge.table.least(gauge.table.first().of(base, step), 0, exactly({})));
    }
    return fee;
}

Cost HouseBook::charge(Unit unit, BaseId base, Step first, Step last, std::span<int> slots,
                       const Ledger& ledger) const {
    Cost fee = 0;
    for (const Gauge& gauge : tables_.on(unit)) {
        const ChargeTable& table = gauge.table;
        const double amount = table.least(table.first().of(base, first), table.last().of(base, last), exactly(slots));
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
    return std::ranges::any_of(tables_.on(unit), [&](const Gauge& gauge) {
        const ChargeTable& table = gauge.table;
        return table.forbids() &&
               table.least(table.first().of(base, first), ChargeTable::any_class, so_far) == forbidden;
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
        for (const HouseTables::Counter& counter : tables_.counters()) {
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

void HouseBook::list_resources(const Trip& trip, Wait wait, std::span<const int> slots, ResourceKey& resources) const {
    for (const HouseTables::Counter& counter : tables_.counters()) {
        if (wait.resting && counter.within == Unit::duty) continue;
        const auto [trend, saturation] = tables_.influence(counter.quantity.slot);
        resource_value(slots[counter.quantity.slot], saturation, trend, wait, resources);
    }
    for (const Gauge& gauge : tables_.on(Unit::pairing))
        list_first_step(gauge, trip.base, trip.first_step, wait, resources);
    for (const Gauge& gauge : tables_.on(wait.resting ? Unit::layover : Unit::connection))
        list_gap(gauge, trip, wait, slots, resources);
    // Dominance prefers later starts anyway.
    if (tables_.influence(slot::pairing_span).trend.falls || tables_.influence(slot::days).trend.falls)
        resources.add(since_start(instance_, trip.first->departure));
    if (wait.resting) return;
    for (const Gauge& gauge : tables_.on(Unit::duty))
        list_first_step(gauge, trip.base, trip.duty_first_step, wait, resources);
    if (tables_.influence(slot::duty_span).trend.falls)
        resources.add(since_start(instance_, trip.duty_first->departure));
    // An arc of its own keeps a crew on its aircraft, which serves dominance only if that is never the worse way.
    if (wait.exact && tables_.influence(slot::aircraft_change).trend.falls) {
        const int tail = trip.last_step.operated() ? trip.last->tail + 1 : 0;
        resource_value(tail, static_cast<int>(instance_.tail_names.size()), {true, true}, wait, resources);
    }
}

void HouseBook::list_gap(const Gauge& gauge, const Trip& trip, Wait wait, std::span<const int> slots,
                         ResourceKey& resources) const {
    const ChargeTable& table = gauge.table;
    const int first = table.first().of(trip.base, trip.last_step);
    const auto is_of_duty = [](const ChargeTable::Input& input) { return input.slot >= slot::duty_span; };
    const auto inputs_of_gap = std::ranges::count_if(table.inputs(), std::not_fn(is_of_duty));
    const int waited = table.slot_of_minimum();
    if ((waited == slot::gap || waited == slot::rest) && inputs_of_gap == 1 && table.last_ranking().highest == 0) {
        // All that matters is when the trip may go on, and most trips need no more than the shortest wait.
        const Minutes needed = table.minimum(first, 0, exactly(slots));
        const Minutes anyway =
            !wait.resting ? Minutes(0) : rules_.min_rest + (waited == slot::gap ? rules_.briefings() : Minutes(0));
        return resources.add(needed <= anyway ? Minutes(0) : since_start(instance_, trip.last->arrival + needed));
    }
    list_first_step(gauge, trip.base, trip.last_step, wait, resources);
    Trend by_wait;
    for (const ChargeTable::Input& input : table.inputs()) {
        const Trend trend = input.trend.through(gauge.trend);
        if (is_of_duty(input) && wait.resting)
            resource_value(slots[input.slot], input.saturation, trend, wait, resources);
        if (input.slot == slot::gap || input.slot == slot::rest) by_wait = by_wait | trend;
    }
    if (!wait.exact && !table.forbids()) return;
    const Trend own = (table.trend(slot::gap, first) | table.trend(slot::rest, first)).through(gauge.trend);
    const Minutes arrival = since_start(instance_, trip.last->arrival);
    if (by_wait.falls) resources.add(own.falls ? arrival : Minutes(0));
    if (by_wait.rises) resources.add(own.rises ? ResourceKey::most - arrival : Minutes(0));
}

}  // namespace crewpair
