#pragma once

#include <string>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// A leg as a timetable gives it, by names.
struct Flight {
    std::string id;
    std::string origin;
    std::string destination;
    Minutes departure = 0;
    Minutes arrival = 0;
    std::string tail;
    std::string fleet = {};
    /// Local time less UTC.
    Minutes departure_offset = 0;
    Minutes arrival_offset = 0;
    Cover cover = Cover::required;
    /// As in Leg.
    int pilots = 2;
    int rest_facility = 0;
};

/// An instance with these legs, default rules and no bases. The order of `flights` has no effect on it.
[[nodiscard]] Instance index_flights(std::vector<Flight> flights);

}  // namespace crewpair
