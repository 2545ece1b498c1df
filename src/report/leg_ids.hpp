#pragma once

#include <string_view>

namespace crewpair {

/// A leg's id, with the date of its departure in days since 1970.
struct DatedId {
    std::string_view id;
    int day = 0;
};

/// Whether two ids name one flight on their two dates: they differ only in a date that they spell, or in a count of
/// days. A schedule has no other way to tell a flight's number.
[[nodiscard]] bool name_the_same_flight(DatedId one, DatedId other);

}  // namespace crewpair
