#pragma once

#include <vector>

#include "decomposition/pricer.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// The pairings of one base and fleet family that start on some consecutive days.
struct PricingTask {
    BaseId base = 0;
    /// Pairings start with a leg in [first, starts_end) and use legs in [first, end).
    LegId first = 0;
    LegId starts_end = 0;
    LegId end = 0;
    int max_columns = 0;
    /// The only fleet family that they operate.
    FleetId family = any_fleet;
};

/// Tasks that together hold every pairing of the request, unless it is for a sample. They do not depend on the number
/// of ranks. The slowest come first.
[[nodiscard]] std::vector<PricingTask> split_into_tasks(const Instance& instance, const PricingRequest& request);

/// The result of a round, from those of its tasks in order.
[[nodiscard]] PricingResult merge_results(std::vector<PricingResult> parts);

}  // namespace crewpair
