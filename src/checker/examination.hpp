#pragma once

#include <optional>
#include <span>
#include <string>

#include "checker/itinerary.hpp"
#include "checker/violation.hpp"

namespace crewpair {

/// Logs every rule that the pairing breaks. `house_rules` are those of house_rules_under() for its family.
void examine(const Itinerary& trip, std::span<const HouseRule> house_rules, ViolationLog& log);

/// A rule that every duty breaks if it operates the leg, whoever flies it and whenever it reports.
[[nodiscard]] std::optional<std::string> rule_barring_any_duty(const Instance& instance, LegId leg);

/// A rule that a duty of this leg alone breaks, for the crew of every base that flies it. That proves nothing: the leg
/// may be legal behind a deadhead, which moves the report, or for a crew that is acclimated elsewhere.
[[nodiscard]] std::optional<std::string> rule_barring_lone_duty(const Instance& instance, LegId leg);

}  // namespace crewpair
