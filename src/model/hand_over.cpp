#include "model/hand_over.hpp"

namespace crewpair {

void hand_over(Instance& instance, const Plan& settled) {
    for (const Pairing& pairing : settled) {
        double credit = 0;
        bool operates = false;
        for (const Step step : pairing.steps) {
            Leg& leg = instance.legs[step.leg()];
            credit += instance.credit_of(step);
            operates = operates || step.operated();
            if (step.operated()) leg.cover = Cover::ride_only;
        }
        instance.bases[pairing.base].credit_limit -= credit;
        if (operates) instance.bases[pairing.base].credit_minimum -= credit;
        instance.for_each_crew_row(pairing.base, pairing.steps, [&](int row) { --instance.availability.crews[row]; });
    }
}

}  // namespace crewpair
