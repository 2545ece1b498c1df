#include "ml/samples/solved_month.hpp"

namespace crewpair {

SolvedMonth make_solved_month(Instance instance, const Plan& plan, int first_day, int last_day) {
    std::vector<Succession> successions;
    const auto& legs = instance.legs;
    for (const Pairing& pairing : plan) {
        const auto& steps = pairing.steps;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const Leg& leg = legs[steps[i].leg()];
            const int day = 1 + leg.local_day() - legs.front().local_day();
            if (!steps[i].operated() || std::max(day, 1) < first_day || day > last_day) continue;
            const LegId next = i + 1 < steps.size() ? steps[i + 1].leg() : no_leg;
            // The predictor chooses among the departures of one airport, so a ground transfer teaches it nothing.
            if (next != no_leg && instance.transfer(leg.destination, legs[next].origin) != nullptr) continue;
            successions.push_back(
                {.leg = steps[i].leg(),
                 .next = next,
                 .rests = next == no_leg || instance.rules.is_layover(legs[next].departure - leg.arrival),
                 .starts_pairing = i == 0,
                 .away = leg.arrival - legs[steps.front().leg()].departure});
        }
    }
    return {std::move(instance), std::move(successions)};
}

}  // namespace crewpair
