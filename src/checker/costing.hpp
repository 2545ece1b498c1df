#pragma once

#include "checker/itinerary.hpp"
#include "checker/verdict.hpp"

// The checker's prices. The verdict must have room for the instance's bases and crew rows.
namespace crewpair {

/// Minutes, and the key of the guarantee that sets them. That is empty where none adds anything.
struct Pay {
    double minutes = 0;
    std::string_view guarantee = {};
};

[[nodiscard]] Pay pay_of_duty(const Itinerary& trip, Itinerary::Steps duty);
/// Its guarantee is one on the whole pairing.
[[nodiscard]] Pay pay_of_pairing(const Itinerary& trip);

/// Adds the pairing's own costs, and the work that it puts on its base and on the mix of trip lengths.
void charge_pairing(const Itinerary& trip, Verdict& verdict);

/// Adds what the sum of that work costs, once all pairings are charged.
void charge_soft_limits(const Instance& instance, Verdict& verdict);

}  // namespace crewpair
