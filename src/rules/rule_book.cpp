#include "rules/rule_book.hpp"

#include <algorithm>

#include "rules/registry.hpp"

namespace crewpair {

RuleBook::RuleBook(const Instance& instance, FleetId family) : instance_(instance), rules_(instance.rules_of(family)) {
    if (rules_.regulation == Regulation::far117) {
        std::unique_ptr<Law> law = make_part_117(instance, rules_);
        law_ = law.get();
        add(std::move(law));
    }
    const ExtraRules& extra = rules_.extra;
    if (extra.numbers.empty() && extra.tables.empty()) return;
    for (const RuleType& type : rule_types()) {
        const auto is_given = [&](const RuleKey& key) { return extra.numbers.contains(key.name); };
        if (std::any_of(type.keys.begin(), type.keys.end(), is_given) || extra.tables.contains(type.table))
            add(type.make(instance, rules_));
    }
}

void RuleBook::add(std::unique_ptr<Rule> rule) {
    const auto counters = static_cast<std::size_t>(rule->counter_count());
    entries_.push_back({std::move(rule), counter_count_, counters});
    counter_count_ += counters;
}

Outline RuleBook::outline() const {
    Outline outline;
    for (const Entry& entry : entries_) entry.rule->outline(outline);
    return outline;
}

void RuleBook::begin(BaseId base, TripState& state) const {
    state.trip = {base};
    state.counters.assign(counter_count_, 0);
}

Cost RuleBook::take(TripState& state, Step step) const {
    Trip& trip = state.trip;
    const Trip before = trip;
    const Leg& leg = instance_.legs[step.leg()];
    const bool starts = before.last == nullptr;
    const bool rests = !starts && rules_.is_layover(leg.departure - before.last->arrival);
    if (starts) trip.first = &leg;
    if (starts || rests) trip.duty_first = &leg;
    trip.duty_legs = rests ? 1 : trip.duty_legs + 1;
    trip.last = &leg;
    Cost fee = 0;
    for (const auto& [rule, first_counter, counters] : entries_) {
        if (rule.get() != law_) {
            if (!rule->allows_duty(*trip.duty_first, leg.arrival, trip.duty_legs)) return forbidden;
            if (!starts) fee += rule->gap_fee(*before.last, leg, rests);
        }
        fee += rule->take(before, trip, step.operated(), std::span(state.counters).subspan(first_counter, counters));
    }
    return fee;
}

void RuleBook::mark(const Trip& trip, std::span<const int> counters, Wait wait, Marks& marks) const {
    for (const Entry& entry : entries_)
        entry.rule->mark(trip, wait, counters.subspan(entry.first_counter, entry.counters), marks);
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

Outline outline_of(const Instance& instance) {
    Outline all = RuleBook(instance, any_fleet).outline();
    for (const auto& [family, rules] : instance.family_rules) {
        const Outline own = RuleBook(instance, family).outline();
        all = {std::max(all.longest_duty, own.longest_duty), std::max(all.largest_fee, own.largest_fee),
               all.riding_is_safe && own.riding_is_safe};
    }
    return all;
}

}  // namespace crewpair
