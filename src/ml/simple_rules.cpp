#include "ml/simple_rules.hpp"

#include <algorithm>

namespace crewpair {

SimpleRules::SimpleRules(const Instance& instance, const TrainedModel& model)
    : instance_(instance),
      departures_(instance.airport_names.size()),
      history_(instance, model.last_month, model.airports) {
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) departures_[instance.legs[leg].origin].push_back(leg);
}

std::vector<LegId> SimpleRules::departures_after(LegId incoming) const {
    const Leg& leg = instance_.legs[incoming];
    const std::vector<LegId>& all = departures_[leg.destination];
    const auto from = [&](Minutes time) {
        return std::lower_bound(all.begin(), all.end(), instance_.first_leg_from(time));
    };
    const Minutes ready = leg.arrival + instance_.rules.min_connection;
    std::vector<LegId> legal;
    std::copy_if(from(ready), from(std::max(ready, leg.arrival + 2 * minutes_per_day + 1)), std::back_inserter(legal),
                 [&](LegId next) { return instance_.legs[next].fleet == leg.fleet; });
    return legal;
}

LegId SimpleRules::first_departure(LegId incoming) const {
    const std::vector<LegId> legal = departures_after(incoming);
    return legal.empty() ? no_leg : legal.front();
}

LegId SimpleRules::same_aircraft(LegId incoming) const {
    const TailId tail = instance_.legs[incoming].tail;
    for (const LegId next : departures_after(incoming)) {
        if (tail != unknown_tail && instance_.legs[next].tail == tail) return next;
    }
    return first_departure(incoming);
}

LegId SimpleRules::as_last_month(LegId incoming) const {
    const std::vector<const PastConnection*> alike = history_.like(incoming);
    LegId best = first_departure(incoming);
    // Of two departures that are both near enough, the nearer one wins.
    int most_votes = 0;
    for (const LegId id : departures_after(incoming)) {
        int votes = 0;
        for (const PastConnection* past : alike)
            votes += std::max<Minutes>(0, History::retiming + 1 - history_.distance(*past, incoming, id));
        if (votes > most_votes) best = id;
        most_votes = std::max(most_votes, votes);
    }
    return best;
}

LegId SimpleRules::at_random(LegId incoming, Random& random) const {
    // As many as the network chooses from.
    const int most = kernel::Scores().candidates;
    const std::vector<LegId> legal = departures_after(incoming);
    return legal.empty() ? no_leg : legal[random.between(0, std::min<int>(most, legal.size()) - 1)];
}

Plan chains_by_rule(std::string_view name, const Instance& instance, const TrainedModel& model, std::uint64_t seed) {
    const SimpleRules rules(instance, model);
    Random random(seed);
    constexpr int in_none = -1;
    std::vector<int> chain_of(instance.legs.size(), in_none);
    Plan chains;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        const LegId next = name == "first-departure" ? rules.first_departure(leg)
                           : name == "same-aircraft" ? rules.same_aircraft(leg)
                           : name == "last-month"    ? rules.as_last_month(leg)
                                                     : rules.at_random(leg, random);
        if (next == no_leg || chain_of[next] != in_none) continue;
        if (chain_of[leg] == in_none) {
            chain_of[leg] = static_cast<int>(chains.size());
            chains.push_back({0, {Step::operate(leg)}});
        }
        chain_of[next] = chain_of[leg];
        chains[chain_of[leg]].steps.push_back(Step::operate(next));
    }
    return chains;
}

}  // namespace crewpair
