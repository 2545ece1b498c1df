#pragma once

#include "checker/itinerary.hpp"
#include "checker/violation.hpp"

namespace crewpair {

/// Logs what the pairing breaks of 14 CFR part 117, as docs/part-117.md reads it. The tables are the checker's own, so
/// that a slip in pricing's copy shows. The instance needs its longitudes.
void examine_far117(const Itinerary& trip, ViolationLog& log);

/// Logs the limits that the first duty would break even for an acclimated crew at the best hour of the day.
void examine_far117_at_best_hour(const Itinerary& trip, ViolationLog& log);

}  // namespace crewpair
