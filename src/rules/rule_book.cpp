#include "rules/rule_book.hpp"

namespace crewpair {

RuleBook::RuleBook(const Instance& instance, FleetId family)
    : instance_(instance),
      rules_(instance.rules_of(family)),
      law_(make_law(instance, rules_)),
      law_counters_(law_ == nullptr ? 0 : law_->counter_count()),
      house_(instance, rules_),
      bounds_(instance, rules_, house_) {
    if (law_ != nullptr) law_->outline(outline_);
    bounds_.outline(outline_);
}

void RuleBook::begin(BaseId base, TripState& state) const {
    state.trip = {base};
    state.counters.assign(counter_count(), 0);
}

Cost RuleBook::take(TripState& state, Step step, const Ledger& ledger) const {
    Trip& trip = state.trip;
    const Trip before = trip;
    const Leg& leg = instance_.legs[step.leg()];
    const bool starts = before.last == nullptr;
    const bool rests = !starts && rules_.is_layover(leg.departure - before.last->arrival);
    if (starts) std::tie(trip.first, trip.first_step) = std::pair(&leg, step);
    if (starts || rests) std::tie(trip.duty_first, trip.duty_first_step) = std::pair(&leg, step);
    std::tie(trip.last, trip.last_step) = std::pair(&leg, step);
    trip.duty_legs = rests ? 1 : trip.duty_legs + 1;
    const std::span<int> own = std::span(state.counters).first(law_counters_);
    if (law_ != nullptr && law_->take(before, trip, step.operated(), own) == forbidden) return forbidden;
    return has_house_rules() ? house_.take(before, trip, slots_of(state), ledger) : 0;
}

Cost RuleBook::close_duty(TripState& state, const Ledger& ledger) const {
    return has_house_rules() ? house_.close_duty(state.trip, slots_of(state), ledger) : 0;
}

Cost RuleBook::finish(TripState& state, const Ledger& ledger) const {
    if (law_ != nullptr && law_->finish(state.trip, std::span(state.counters).first(law_counters_)) == forbidden)
        return forbidden;
    return has_house_rules() ? house_.finish(state.trip, slots_of(state), ledger) : 0;
}

void RuleBook::list_resources(const TripState& state, Wait wait, ResourceKey& resources) const {
    const std::span<const int> counters = state.counters;
    if (law_ != nullptr) law_->list_resources(state.trip, wait, counters.first(law_counters_), resources);
    if (has_house_rules()) house_.list_resources(state.trip, wait, counters.subspan(law_counters_), resources);
}

}  // namespace crewpair
