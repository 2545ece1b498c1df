#include "rules/law.hpp"

namespace crewpair {

FlightDuty FlightDuty::operating(const Trip& trip, const Rules& rules) const {
    const Leg& leg = *trip.last;
    return {operated + 1, block + leg.duration(), leg.arrival - trip.duty_first->departure + rules.briefing,
            std::min<int>(pilots, leg.pilots), std::max(rest_facility, rest_facility_on(leg, rules))};
}

void mark_end_of_rest(const Instance& instance, const Rules& rules, const Trip& trip, Minutes owed, Marks& marks) {
    // No trip leaves before its shortest layover is over, and most need no more than that.
    marks.add(owed > rules.min_rest ? since_start(instance, trip.last->arrival + owed) : 0);
}

void mark_weekly_rest(const Instance& instance, const Rules& rules, const Trip& trip, Wait wait, Minutes rested,
                      Minutes interval, Marks& marks) {
    if (rules.max_pairing_span <= interval) return;
    const bool is_safe = rested + interval >= trip.first->departure + rules.max_pairing_span;
    marks.add(is_safe ? 0 : Marks::most - since_start(instance, rested));
    // The rest that has begun may become the long one.
    if (wait.resting) marks.add(is_safe ? 0 : since_start(instance, trip.last->arrival));
}

std::unique_ptr<Law> make_law(const Instance& instance, const Rules& rules) {
    if (rules.regulation == Regulation::far117) return make_part_117(instance, rules);
    if (rules.regulation == Regulation::easa) return make_easa(instance, rules);
    return nullptr;
}

}  // namespace crewpair
