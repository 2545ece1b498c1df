#include "rules/rule_book.hpp"

#include <algorithm>
#include <stdexcept>

#include "rules/registry.hpp"

namespace crewpair {

RuleBook::RuleBook(const Instance& instance) : instance_(instance) {
    const ExtraRules& extra = instance.rules.extra;
    if (instance.rules.max_calendar_days != Rules::no_limit)
        entries_.push_back({calendar_days_rule().make(instance), 0, 0});
    if (instance.rules.max_rest != Rules::no_limit) entries_.push_back({max_rest_rule().make(instance), 0, 0});
    if (extra.numbers.empty() && extra.tables.empty()) return;
    std::size_t counters = 0;
    for (const RuleType& type : rule_types()) {
        const auto is_given = [&](const RuleKey& key) { return extra.numbers.contains(key.name); };
        if (std::none_of(type.keys.begin(), type.keys.end(), is_given) && !extra.tables.contains(type.table)) continue;
        entries_.push_back({type.make(instance), counters, static_cast<std::size_t>(type.counters)});
        counters += type.counters;
    }
    if (counters > Trip{}.counters.size()) throw std::logic_error("the rules need more counters than a trip has");
}

Outline RuleBook::outline() const {
    Outline outline;
    for (const Entry& entry : entries_) entry.rule->outline(outline);
    return outline;
}

Cost RuleBook::take(Trip& trip, Step step) const {
    const Trip before = trip;
    const Leg& leg = instance_.legs[step.leg()];
    const bool starts = before.last == nullptr;
    const bool rests = !starts && instance_.rules.is_layover(leg.departure - before.last->arrival);
    if (starts) trip.first = &leg;
    if (starts || rests) trip.duty_first = &leg;
    trip.duty_legs = rests ? 1 : trip.duty_legs + 1;
    trip.last = &leg;
    Cost fee = 0;
    for (const auto& [rule, first_counter, counters] : entries_) {
        if (leg.arrival > rule->latest_end(*trip.first) ||
            !rule->allows_duty(*trip.duty_first, leg.arrival, trip.duty_legs)) {
            return forbidden;
        }
        if (!starts) fee += rule->gap_fee(*before.last, leg, rests);
        fee += rule->take(before, trip, step.operated(), std::span(trip.counters).subspan(first_counter, counters));
    }
    return fee;
}

Marks RuleBook::marks(const Trip& trip, bool resting) const {
    Marks marks;
    for (const auto& [rule, first_counter, counters] : entries_) {
        rule->mark(trip, resting, std::span(trip.counters).subspan(first_counter, counters), marks);
    }
    return marks;
}

Cost RuleBook::gap_fee(LegId from, LegId to, bool rests) const {
    Cost fee = 0;
    for (const Entry& entry : entries_) fee += entry.rule->gap_fee(instance_.legs[from], instance_.legs[to], rests);
    return fee;
}

bool RuleBook::allows_duty(LegId first, Minutes arrival, int legs) const {
    return std::all_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return entry.rule->allows_duty(instance_.legs[first], arrival, legs);
    });
}

Minutes RuleBook::latest_end(LegId first) const {
    Minutes latest = std::numeric_limits<Minutes>::max();
    for (const Entry& entry : entries_) latest = std::min(latest, entry.rule->latest_end(instance_.legs[first]));
    return latest;
}

}  // namespace crewpair
