#pragma once

#include "decomposition/pricer.hpp"
#include "pricing/completions.hpp"

// The two uses of an Enumeration. The completions must be exact ones.
namespace crewpair {

/// Every pairing of the task that prices below zero, as PricingSettings::listing_limit has it.
[[nodiscard]] PricingResult list_pairings(const TaskView& view, const Completions& completions, Interrupt& interrupt);

/// Prices a task whose scope has cuts. Unless it is to `prove`, it gives up sooner, and has no shortfalls.
[[nodiscard]] PricingResult price_under_cuts(const TaskView& view, const Completions& completions, bool prove,
                                             Interrupt& interrupt);

}  // namespace crewpair
