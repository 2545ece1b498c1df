#pragma once

#include <algorithm>
#include <cstdlib>

#include "rules/law.hpp"

/// Time differences, and table 1 of ORO.FTL.105.
namespace crewpair::easa {

/// Within this of its reference clock a crew is acclimatised.
inline constexpr Minutes acclimatised_band = in_minutes(2);
/// Beyond the band it keeps that clock for so long after its last report there.
inline constexpr Minutes keeps_clock_for = in_minutes(48);

/// From that report until the crew is acclimatised to a clock so far off. In between, its state is unknown.
[[nodiscard]] constexpr Minutes time_to_acclimatise(Minutes difference) {
    if (difference <= acclimatised_band) return 0;
    if (difference < in_minutes(4)) return keeps_clock_for;
    if (difference <= in_minutes(6)) return in_minutes(72);
    return difference <= in_minutes(9) ? in_minutes(96) : in_minutes(120);
}

/// From zero to twelve hours.
[[nodiscard]] inline Minutes difference_at(Minutes instant, const AirportClock& one, const AirportClock& other) {
    constexpr Minutes half_day = minutes_per_day / 2;
    const Minutes apart = std::abs(one.offset_at(instant) - other.offset_at(instant)) % minutes_per_day;
    return half_day - std::abs(apart - half_day);
}

/// The greatest at any time.
[[nodiscard]] inline Minutes widest_difference(const AirportClock& one, const AirportClock& other) {
    Minutes widest = difference_at(std::numeric_limits<Minutes>::min(), one, other);
    for (const AirportClock* clock : {&one, &other}) {
        for (const AirportClock::Change& change : clock->changes)
            widest = std::max(widest, difference_at(change.at, one, other));
    }
    return widest;
}

/// Whether a crew that has landed at `airport` is sure to report next within `band` of the clock.
[[nodiscard]] inline bool reports_within(Minutes band, const AirportClock& clock, const Instance& instance,
                                         AirportId airport) {
    const auto is_within = [&](AirportId place) { return widest_difference(clock, instance.clocks[place]) <= band; };
    const auto& roads = instance.transfers;
    auto road = std::partition_point(roads.begin(), roads.end(), [=](const auto& way) { return way.from < airport; });
    for (; road != roads.end() && road->from == airport; ++road) {
        if (!is_within(road->to)) return false;
    }
    return is_within(airport);
}

/// A number from zero up that two airports share only if their clocks always agree.
[[nodiscard]] inline int zone_of(const Instance& instance, AirportId airport) {
    const AirportClock& clock = instance.clocks[airport];
    return clock.changes.empty() ? int{clock.time_of_day(0)} : int{minutes_per_day} + airport;
}

}  // namespace crewpair::easa
