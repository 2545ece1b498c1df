#include "model/law_examination.hpp"

#include <algorithm>

#include "model/easa_examination.hpp"
#include "model/far117_examination.hpp"

namespace crewpair {

void examine_under_law(const Itinerary& trip, ViolationLog& log) {
    if (trip.rules().regulation == Regulation::far117) examine_far117(trip, log);
    if (trip.rules().regulation == Regulation::easa) examine_easa(trip, log);
}

void examine_under_law_at_best_hour(const Itinerary& trip, ViolationLog& log) {
    if (trip.rules().regulation == Regulation::far117) examine_far117_at_best_hour(trip, log);
    if (trip.rules().regulation == Regulation::easa) examine_easa_at_best_hour(trip, log);
}

namespace law_measures {

Itinerary::Steps up_to_last_landing(Itinerary::Steps duty) {
    while (!duty.empty() && !duty.back().operated()) duty = duty.first(duty.size() - 1);
    return duty;
}

Crew weakest_crew(const Itinerary& trip, Itinerary::Steps period) {
    Crew crew{trip.leg(period.back()).pilots, 1};
    for (const Step step : period) {
        if (!step.operated()) continue;
        const Leg& leg = trip.leg(step);
        crew.pilots = std::min<int>(crew.pilots, leg.pilots);
        crew.rest_facility =
            std::max<int>(crew.rest_facility, leg.rest_facility == 0 ? trip.rules().rest_facility : leg.rest_facility);
    }
    return crew;
}

bool touches(Stretch times_of_day, const AirportClock& clock, Stretch work) {
    const Minutes begins = clock.time_of_day(work.begin);
    const Minutes ends = begins + (work.end + clock.offset_at(work.end)) - (work.begin + clock.offset_at(work.begin));
    return ends > times_of_day.begin + (begins < times_of_day.end ? 0 : minutes_per_day);
}

Minutes time_since(Minutes instant, std::span<const Stretch> work) {
    Minutes sum = 0;
    for (const auto& [begin, end] : work) sum += std::max(0, end - std::max(begin, instant));
    return sum;
}

}  // namespace law_measures
}  // namespace crewpair
