#include "rules/law.hpp"

namespace crewpair {

FlightDuty FlightDuty::operating(const Leg& leg, Minutes report, const Rules& rules) const {
    return {operated + 1, block + leg.duration(), leg.arrival - report, std::min<int>(pilots, leg.pilots),
            std::max(rest_facility, rest_facility_on(leg, rules))};
}

void list_end_of_rest(const Instance& instance, const Rules& rules, const Trip& trip, Minutes owed,
                      ResourceKey& resources) {
    // No trip leaves before its shortest layover is over, and most need no more than that.
    resources.add(owed > rules.min_rest ? since_start(instance, trip.last->arrival + owed) : Minutes(0));
}

void WeeklyRest::list_resources(const Instance& instance, const Trip& trip, Wait wait, Minutes rested,
                                ResourceKey& resources) const {
    if (!can_bind()) return;
    const bool needs_none = is_safe(trip, rested);
    resources.add(needs_none ? Minutes(0) : ResourceKey::most - since_start(instance, rested));
    // The rest that has begun may become the long one.
    if (wait.resting) resources.add(needs_none ? Minutes(0) : since_start(instance, trip.last->arrival));
}

Minutes NightHours::touched_after(const AirportClock& clock, Minutes start) const {
    const auto next_within = [&](Minutes from) {
        const Minutes time = clock.time_of_day(from);
        const bool is_within = begin < end ? time >= begin && time < end : time >= begin || time < end;
        return is_within ? from : from + begin - time + (time < begin ? Minutes(0) : minutes_per_day);
    };
    Minutes touched = next_within(start);
    for (const AirportClock::Change& change : clock.changes) {
        if (change.at > start && change.at <= touched) touched = next_within(change.at);
    }
    return touched == start ? from_the_start : touched;
}

std::unique_ptr<Law> make_law(const Instance& instance, const Rules& rules) {
    if (rules.regulation == Regulation::far117) return make_part_117(instance, rules);
    if (rules.regulation == Regulation::easa) return make_easa(instance, rules);
    return nullptr;
}

}  // namespace crewpair
