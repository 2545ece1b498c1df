#include "model/airport_clock.hpp"

#include <algorithm>

namespace crewpair {

void AirportClock::set_offset(Minutes at, Minutes offset) {
    if (offset != offset_at(at)) changes.push_back({at, offset});
}

Minutes AirportClock::first_showing(Minutes time) const {
    Minutes instant = time - first_offset;
    for (auto change = changes.begin(); change != changes.end() && change->at <= instant; ++change)
        instant = std::max(change->at, time - change->offset);
    return instant;
}

int AirportClock::day_of(Minutes instant, Minutes day_starts) const {
    Minutes latest_shown = local_time(instant);
    for (auto change = changes.begin(); change != changes.end() && change->at <= instant; ++change)
        latest_shown = std::max(latest_shown, local_time(change->at - 1));
    const Minutes since_first_day = latest_shown - day_starts;
    return since_first_day / minutes_per_day - (since_first_day % minutes_per_day < 0 ? 1 : 0);
}

}  // namespace crewpair
