#include "checker/law_examination.hpp"

#include <algorithm>

#include "checker/easa_examination.hpp"
#include "checker/far117_examination.hpp"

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
namespace {

AirportId airport_before(const Itinerary& trip, const Step& step) {
    return &step == &trip.steps().front() ? trip.home() : trip.leg(*std::prev(&step)).destination;
}

}  // namespace

Duty duty_of(const Itinerary& trip, std::size_t index) {
    const Itinerary::Steps steps = trip.duties()[index];
    const Minutes road_out = positioning_before(trip, steps.front());
    const bool is_last = index + 1 == trip.duties().size();
    const Minutes road_home =
        is_last ? trip.instance().positioning(trip.rules(), trip.leg(steps.back()).destination, trip.home())
                : Minutes(0);
    return {steps,
            road_out > 0 ? airport_before(trip, steps.front()) : trip.leg(steps.front()).origin,
            {trip.report(steps) - road_out, trip.release(steps) + road_home}};
}

Minutes positioning_before(const Itinerary& trip, const Step& step) {
    return trip.instance().positioning(trip.rules(), airport_before(trip, step), trip.leg(step).origin);
}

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
    for (const AirportClock::Change& change : clock.changes) {
        if (change.at > work.begin && change.at < work.end)
            return touches(times_of_day, clock, {work.begin, change.at}) ||
                   touches(times_of_day, clock, {change.at, work.end});
    }
    const Minutes since_they_began =
        (clock.time_of_day(work.begin) - times_of_day.begin + minutes_per_day) % minutes_per_day;
    return since_they_began < times_of_day.length() || since_they_began + work.length() > minutes_per_day;
}

Minutes time_since(Minutes instant, std::span<const Stretch> work) {
    Minutes sum = 0;
    for (const auto& [begin, end] : work) sum += std::max<Minutes>(0, end - std::max(begin, instant));
    return sum;
}

}  // namespace law_measures
}  // namespace crewpair
