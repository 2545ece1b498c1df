#pragma once

#include "checker/itinerary.hpp"
#include "checker/violation.hpp"

// The checker's view of whichever regulation a pairing is under. Without one, neither function logs anything.
namespace crewpair {

void examine_under_law(const Itinerary& trip, ViolationLog& log);

/// For a trip of one operated leg: logs only what it would break at any hour of report and in any state of the crew.
void examine_under_law_at_best_hour(const Itinerary& trip, ViolationLog& log);

/// What the examinations of all regulations measure in the same way.
namespace law_measures {

/// From `begin` up to, but without, `end`.
struct Stretch {
    Minutes begin;
    Minutes end;

    [[nodiscard]] constexpr Minutes length() const { return end - begin; }
};

/// A duty as the law sees it: with the positioning by road that begins it, and that takes the crew home after it.
struct Duty {
    Itinerary::Steps steps;
    /// Where the crew reports.
    AirportId place;
    Stretch time;
};

struct Crew {
    int pilots;
    int rest_facility;
};

[[nodiscard]] constexpr Minutes hours(double count) {
    return static_cast<Minutes>(count * minutes_per_hour);
}

[[nodiscard]] Duty duty_of(const Itinerary& trip, std::size_t index);
/// The minutes of positioning by road that bring the crew to a step, which is one of the trip's own.
[[nodiscard]] Minutes positioning_before(const Itinerary& trip, const Step& step);
/// A duty without the deadheads that end it. That is its flight duty period, and is empty if it operates nothing.
[[nodiscard]] Itinerary::Steps up_to_last_landing(Itinerary::Steps duty);
/// The fewest pilots and the worst class of rest facility on the operated legs of a flight duty period.
[[nodiscard]] Crew weakest_crew(const Itinerary& trip, Itinerary::Steps period);
/// Whether `work` overlaps these times of any day on the clock. They may begin before midnight, at a negative time.
[[nodiscard]] bool touches(Stretch times_of_day, const AirportClock& clock, Stretch work);
/// How much of the work lies after `instant`.
[[nodiscard]] Minutes time_since(Minutes instant, std::span<const Stretch> work);

}  // namespace law_measures
}  // namespace crewpair
