#include "model/hand_over.hpp"

namespace crewpair {

void hand_over(Instance& instance, const SettledPart& part) {
    Base& base = instance.bases[part.pairing.base];
    for (const Step step : part.pairing.steps) {
        base.credit_limit -= instance.credit_of(step);
        if (part.operates) base.credit_minimum -= instance.credit_of(step);
        if (step.operated()) instance.legs[step.leg()].cover = Cover::deadhead_only;
    }
    for (const LegId first : part.duty_firsts) {
        const int row = instance.availability.row_of(part.pairing.base, instance.legs[first]);
        if (row >= 0) --instance.availability.crews[row];
    }
}

void hand_over(Instance& instance, const Plan& settled) {
    for (const Pairing& pairing : settled) {
        const Rules& rules = instance.rules_of(instance.family_of(pairing.steps));
        SettledPart part{pairing, false, {}};
        const Leg* previous = nullptr;
        for (const Step step : pairing.steps) {
            const Leg& leg = instance.legs[step.leg()];
            part.operates = part.operates || step.operated();
            if (previous == nullptr || rules.is_layover(leg.departure - previous->arrival))
                part.duty_firsts.push_back(step.leg());
            previous = &leg;
        }
        hand_over(instance, part);
    }
}

}  // namespace crewpair
