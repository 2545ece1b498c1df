#pragma once

#include "checker/itinerary.hpp"
#include "checker/violation.hpp"

namespace crewpair {

/// Logs what the pairing breaks of ORO.FTL and CS FTL.1, as docs/easa.md reads them. The tables are the checker's own,
/// so that a slip in pricing's copy shows.
void examine_easa(const Itinerary& trip, ViolationLog& log);

/// Logs the limits that the first duty would break even for an acclimatised crew at the best hour of the day.
void examine_easa_at_best_hour(const Itinerary& trip, ViolationLog& log);

}  // namespace crewpair
