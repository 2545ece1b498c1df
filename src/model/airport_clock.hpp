#pragma once

#include <vector>

#include "model/units.hpp"

namespace crewpair {

/// The local time at an airport, through the changes of its clocks.
struct AirportClock {
    struct Change {
        Minutes at;
        Minutes offset;

        bool operator==(const Change&) const = default;
    };

    /// Local time less UTC, before the first change.
    Minutes first_offset = 0;
    /// In order of time.
    std::vector<Change> changes = {};

    /// Makes `offset` hold from `at` on, which must not lie before the last change.
    void set_offset(Minutes at, Minutes offset);
    [[nodiscard]] Minutes offset_at(Minutes instant) const {
        Minutes offset = first_offset;
        for (auto change = changes.begin(); change != changes.end() && change->at <= instant; ++change)
            offset = change->offset;
        return offset;
    }
    /// Counted from 1970, as instants are.
    [[nodiscard]] Minutes local_time(Minutes instant) const { return instant + offset_at(instant); }
    [[nodiscard]] Minutes time_of_day(Minutes instant) const {
        return (local_time(instant) % minutes_per_day + minutes_per_day) % minutes_per_day;
    }
    /// The first instant at which it shows this local time, or has jumped past it.
    [[nodiscard]] Minutes first_showing(Minutes time) const;
    /// The calendar day, counted from 1970, if days begin at the local time `day_starts`. A day that has begun goes
    /// on when the clocks are set back past its beginning, so a later instant never has an earlier day.
    [[nodiscard]] int day_of(Minutes instant, Minutes day_starts) const;

    bool operator==(const AirportClock&) const = default;
};

}  // namespace crewpair
