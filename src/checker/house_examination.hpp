#pragma once

#include <span>

#include "checker/itinerary.hpp"
#include "checker/verdict.hpp"

// House rules as the checker applies them. `rules` are those of house_rules_under() for the trip's family.
namespace crewpair {

/// Logs each unit that breaks a rule without a price.
void examine_house_rules(const Itinerary& trip, std::span<const HouseRule> rules, ViolationLog& log);

/// Adds what the rules with a price cost, and the trip's parts of the sums that plan limits hold down. The verdict
/// must have room for those.
void charge_house_rules(const Itinerary& trip, std::span<const HouseRule> rules, Verdict& verdict);

/// Charges or logs each sum above its limit, once all pairings are charged.
void settle_plan_limits(const Instance& instance, Verdict& verdict);

}  // namespace crewpair
