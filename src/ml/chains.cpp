#include "ml/chains.hpp"

#include <algorithm>

namespace crewpair {

ChainBuilder::ChainBuilder(const Instance& instance, const Forecast& forecast, const Habits& habits,
                           std::vector<bool> is_free, float least_confidence)
    : instance_(instance),
      forecast_(forecast),
      habits_(habits),
      is_free_(std::move(is_free)),
      least_confidence_(least_confidence) {}

LegId ChainBuilder::follow(const Pairing& chain) const {
    const LegId last = chain.steps.back().leg();
    if (!forecast_.holds(last)) return no_leg;
    const Prediction& prediction = forecast_.of(last);
    const Leg& leg = instance_.legs[last];
    const bool at_home = leg.destination == instance_.bases[chain.base].airport;
    if (at_home && prediction.layover > 0.5F) return no_leg;
    const Minutes latest = instance_.legs[chain.steps.front().leg()].departure + habits_.longest_pairing;
    LegId best = no_leg;
    float best_chance = -1;
    for (int i = 0; i < most_candidates && prediction.candidates[i] != no_leg; ++i) {
        const LegId next = prediction.candidates[i];
        // Below the shortest layover there is none, whatever the layover head says.
        const bool rests = instance_.legs[next].departure - leg.arrival >= habits_.shortest_layover;
        if (!is_free_[next] || instance_.legs[next].arrival > latest || (rests && at_home)) continue;
        if (i == prediction.assigned) return next;
        const float chance = prediction.chances[i] * (rests ? prediction.layover : 1 - prediction.layover);
        if (chance > best_chance) best = next;
        best_chance = std::max(best_chance, chance);
    }
    return best;
}

bool ChainBuilder::complete(Pairing& chain) {
    std::vector<Step>& steps = chain.steps;
    const std::size_t begun = steps.size();
    for (LegId next = follow(chain); next != no_leg; next = follow(chain)) steps.push_back(Step::operate(next));
    const auto is_home = [&] {
        return instance_.legs[steps.back().leg()].destination == instance_.bases[chain.base].airport;
    };
    while (steps.size() > begun && !is_home()) steps.pop_back();
    const auto abstains = [this](Step step) { return forecast_.of(step.leg()).confidence < least_confidence_; };
    if (!is_home() || std::any_of(steps.begin() + static_cast<std::ptrdiff_t>(begun) - 1, steps.end() - 1, abstains)) {
        steps.resize(begun);
        return false;
    }
    for (std::size_t i = begun - 1; i < steps.size(); ++i) is_free_[steps[i].leg()] = false;
    return true;
}

void ChainBuilder::adopt(const Plan& begun) {
    for (const Pairing& pairing : begun) {
        for (const Step step : pairing.steps) {
            if (step.operated()) is_free_[step.leg()] = false;
        }
    }
    for (Pairing chain : begun) {
        const bool is_whole = chain.steps.back().operated();
        while (!chain.steps.empty() && !chain.steps.back().operated()) chain.steps.pop_back();
        if (chain.steps.empty()) continue;
        if (!is_whole) complete(chain);
        chains_.push_back(std::move(chain));
    }
}

void ChainBuilder::start_pairings() {
    const auto& bases = instance_.bases;
    for (LegId leg = forecast_.first; leg < forecast_.end(); ++leg) {
        if (!is_free_[leg] || forecast_.of(leg).start <= 0.5F) continue;
        const auto base = std::find_if(bases.begin(), bases.end(),
                                       [&](const Base& b) { return b.airport == instance_.legs[leg].origin; });
        if (base == bases.end()) continue;
        Pairing chain{static_cast<BaseId>(base - bases.begin()), {Step::operate(leg)}};
        if (complete(chain)) chains_.push_back(std::move(chain));
    }
}

std::vector<LegId> sure_links(const Instance& instance, const Forecast& forecast, float least_confidence) {
    std::vector<bool> is_base(instance.airport_names.size());
    for (const Base& base : instance.bases) is_base[base.airport] = true;
    std::vector<std::pair<float, LegId>> ranked;
    for (LegId leg = forecast.first; leg < forecast.end(); ++leg) {
        const Prediction& prediction = forecast.of(leg);
        // The next-leg head takes for granted that the pairing goes on, which at a base it may not.
        const float goes_on = is_base[instance.legs[leg].destination] ? 1 - prediction.layover : 1;
        const float confidence = goes_on * prediction.confidence;
        if (prediction.next_leg() != no_leg && confidence >= least_confidence) ranked.emplace_back(-confidence, leg);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<LegId> links(instance.legs.size(), no_leg);
    std::vector<bool> claimed(instance.legs.size());
    for (const auto& [rank, leg] : ranked) {
        const LegId next = forecast.of(leg).next_leg();
        if (!claimed[next]) links[leg] = next;
        claimed[next] = true;
    }
    return links;
}

}  // namespace crewpair
