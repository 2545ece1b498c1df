#include "ml/samples/solved_month.hpp"

namespace crewpair {

SolvedMonth make_solved_month(Instance instance, const Plan& plan, int first_day, int last_day) {
    std::vector<Succession> successions;
    const auto& legs = instance.legs;
    for (const Pairing& pairing : plan) {
        const auto& steps = pairing.steps;
        const auto leg_at = [&](std::size_t i) -> const Leg& { return legs[steps[i].leg()]; };
        const auto ends_duty = [&](std::size_t i) {
            return i + 1 == steps.size() || instance.rules.is_layover(leg_at(i + 1).departure - leg_at(i).arrival);
        };
        std::size_t duty_first = 0;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const Leg& leg = leg_at(i);
            if (i > 0 && ends_duty(i - 1)) duty_first = i;
            std::size_t duty_last = i;
            while (!ends_duty(duty_last)) ++duty_last;
            const int day = 1 + leg.local_day() - legs.front().local_day();
            if (!steps[i].operated() || std::max(day, 1) < first_day || day > last_day) continue;
            const LegId next = i + 1 < steps.size() ? steps[i + 1].leg() : no_leg;
            // The predictor chooses among the departures of one airport, so a ground transfer teaches it nothing.
            if (next != no_leg && instance.transfer(leg.destination, legs[next].origin) != nullptr) continue;
            successions.push_back({.leg = steps[i].leg(),
                                   .next = next,
                                   .rests = duty_last == i,
                                   .starts_pairing = i == 0,
                                   .base = pairing.base,
                                   .away_before = leg.departure - leg_at(0).departure,
                                   .duty_before = leg.departure - leg_at(duty_first).departure,
                                   .away_after = leg_at(steps.size() - 1).arrival - leg.arrival,
                                   .duty_after = leg_at(duty_last).arrival - leg.arrival,
                                   .legs_so_far = static_cast<int>(i - duty_first) + 1});
        }
    }
    return {std::move(instance), std::move(successions)};
}

}  // namespace crewpair
