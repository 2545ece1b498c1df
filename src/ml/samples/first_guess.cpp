#include "ml/samples/first_guess.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crewpair {
namespace {

/// Without precedents, so many of the departures from a base are taken to start a pairing.
constexpr float usual_starts = 0.3F;

// Each of these brings a quantity to about the range from minus one to one.
float odds(float chance) {
    return 1 + std::log(1e-4F + chance) / 4;
}
float duty_hours(float minutes) {
    return std::min(minutes / (5 * minutes_per_hour), 4.0F) - 1;
}
float days(float minutes) {
    return std::min(minutes / (1.5F * minutes_per_day), 4.0F) - 1;
}

}  // namespace

FirstGuess::FirstGuess(const Traffic& traffic, const History& history, const TrainedModel& model)
    : traffic_(traffic),
      precedents_(traffic.instance, model.habits, history),
      base_count_(traffic.instance.bases.size()),
      base_at_(traffic.instance.airport_names.size(), -1),
      situations_(traffic.instance.legs.size()),
      legs_before_(situations_.size()),
      bases_before_(situations_.size() * base_count_),
      bases_after_(bases_before_) {
    for (BaseId base = traffic.instance.base_count() - 1; base >= 0; --base)
        base_at_[traffic.instance.bases[base].airport] = base;
    screen(history, model);
    flow_.balance();
    follow_forward();
    follow_backward();
}

void FirstGuess::screen(const History& history, const TrainedModel& model) {
    const std::vector<Leg>& legs = traffic_.instance.legs;
    const Screening screening(traffic_, history, precedents_);
    Screening::Choices choices;
    std::vector<std::size_t> kept;
    for (LegId leg = 0; leg < std::ssize(legs); ++leg) {
        if (legs[leg].cover == Cover::deadhead_only) {
            flow_.add_leg(1, 1);
            continue;
        }
        screening.weigh(leg, model.screening_weights, choices);
        kept.resize(choices.departures.size());
        std::iota(kept.begin(), kept.end(), 0);
        if (std::ssize(kept) > model.candidates) {
            std::ranges::nth_element(kept, kept.begin() + model.candidates, {},
                                     [&](std::size_t index) { return std::pair(-choices.chances[index], index); });
            kept.resize(model.candidates);
            std::ranges::sort(kept);
        }
        for (const std::size_t index : kept) {
            const LegId next = candidates_.emplace_back(choices.departures[index]).leg;
            const bool deadheads = legs[next].cover == Cover::deadhead_only;
            flow_.links.push_back({deadheads ? LegId(-1) : next, screened_.emplace_back(choices.chances[index])});
        }
        const Precedents& own = precedents_.of(leg);
        const auto count = static_cast<float>(own.count);
        const float start = traffic_.is_base(legs[leg].origin) ? (count * own.started + usual_starts) / (count + 1) : 0;
        flow_.add_leg(start, choices.chances.back());
    }
}

void FirstGuess::follow_forward() {
    const std::vector<Leg>& legs = traffic_.instance.legs;
    for (LegId leg = 0; leg < std::ssize(legs); ++leg) {
        if (const BaseId home = base_at_[legs[leg].origin]; home >= 0)
            bases_before_[leg * base_count_ + home] += flow_.starts[leg];
        for (const auto [next, chance] : flow_.after(leg)) {
            if (next < 0) continue;
            const auto later = static_cast<float>(legs[next].departure - legs[leg].departure);
            situations_[next].away_before += chance * (situations_[leg].away_before + later);
            if (traffic_.gap(leg, next) < traffic_.habits.shortest_layover) {
                situations_[next].duty_before += chance * (situations_[leg].duty_before + later);
                legs_before_[next] += chance * (legs_before_[leg] + 1);
            }
            for (std::size_t base = 0; base < base_count_; ++base)
                bases_before_[next * base_count_ + base] += chance * bases_before_[leg * base_count_ + base];
        }
    }
}

void FirstGuess::follow_backward() {
    const std::vector<Leg>& legs = traffic_.instance.legs;
    for (LegId leg = traffic_.instance.leg_count() - 1; leg >= 0; --leg) {
        if (const BaseId home = base_at_[legs[leg].destination]; home >= 0)
            bases_after_[leg * base_count_ + home] += flow_.ends[leg];
        for (const auto [next, chance] : flow_.after(leg)) {
            if (next < 0) continue;
            const auto later = static_cast<float>(legs[next].arrival - legs[leg].arrival);
            situations_[leg].away_after += chance * (situations_[next].away_after + later);
            if (traffic_.gap(leg, next) < traffic_.habits.shortest_layover)
                situations_[leg].duty_after += chance * (situations_[next].duty_after + later);
            for (std::size_t base = 0; base < base_count_; ++base)
                bases_after_[leg * base_count_ + base] += chance * bases_after_[next * base_count_ + base];
        }
    }
}

float FirstGuess::share_at(std::span<const float> bases, AirportId airport) const {
    return base_at_[airport] < 0 ? 0 : bases[base_at_[airport]];
}

void FirstGuess::describe_incoming(LegId incoming, std::vector<float>& out) const {
    const Leg& leg = traffic_.instance.legs[incoming];
    const Precedents& past = precedents_.of(incoming);
    const Situation& guess = situations_[incoming];
    const auto block = static_cast<float>(leg.duration());
    out.insert(out.end(), {flow_.starts[incoming], flow_.ends[incoming], duty_hours(guess.duty_before + block),
                           days(guess.away_before), legs_before_[incoming] - 1,
                           share_at(row(bases_before_, incoming), leg.destination), past.began_duty, past.ended,
                           past.rested, duty_hours(past.situation.duty_before + block),
                           days(past.situation.away_before), duty_hours(past.situation.duty_after),
                           days(past.situation.away_after), share_at(precedents_.bases_of(incoming), leg.destination),
                           past.price / 2, past.price_spread / 2, past.count > 0 ? 1.0F : 0.0F});
}

void FirstGuess::describe_candidate(LegId incoming, std::size_t position, std::vector<float>& out) const {
    const std::size_t link = flow_.first_links[incoming] + position;
    const LegId next = candidates_[link].leg;
    const Leg& from = traffic_.instance.legs[incoming];
    const Leg& leg = traffic_.instance.legs[next];
    const bool rests = candidates_[link].gap >= traffic_.habits.shortest_layover;
    const auto both = static_cast<float>(leg.arrival - from.departure);
    const auto later = static_cast<float>(leg.departure - from.departure);
    const float chance = flow_.links[link].chance;
    const Precedents& own = precedents_.of(incoming);
    const Precedents& other = precedents_.of(next);
    out.insert(out.end(), {odds(screened_[link]), odds(chance), 2 * chance, flow_.starts[next],
                           leg.fleet != from.fleet || leg.cover == Cover::deadhead_only ? 1.0F : 0.0F,
                           other.count > 0 ? 1.0F : 0.0F, other.started, other.began_duty, other.price / 2});
    // What the duty and the pairing would come to: by the flow, and by the precedents.
    const auto join = [&](const Situation& before, const Situation& after, std::span<const float> bases_before,
                          std::span<const float> bases_after) {
        out.insert(out.end(), {rests ? -1 : duty_hours(before.duty_before + both),
                               rests ? -1 : duty_hours(before.duty_before + both + after.duty_after),
                               days(before.away_before + both + after.away_after), days(after.away_after),
                               days(std::abs(before.away_before + later - after.away_before)),
                               2 * std::sqrt(agreement(bases_before, bases_after)),
                               share_at(bases_before, leg.destination), share_at(bases_after, from.origin)});
    };
    join(situations_[incoming], situations_[next], row(bases_before_, incoming), row(bases_after_, next));
    join(own.situation, other.situation, precedents_.bases_of(incoming), precedents_.bases_of(next));
}

}  // namespace crewpair
