#pragma once

#include "methods/rolling/rolling_methods.hpp"
#include "teamwork/dispatcher.hpp"

namespace crewpair {

/// Makes a first plan as the default method does. Then it solves windows of that plan which share no leg, each on a
/// team and a master of its own, and then the seams between them. It goes on from the search's position, and proves no
/// bound.
void solve_side_by_side(Search& search, Dispatcher& dispatcher, const RollingSettings& settings,
                        ClusterSource& clusters, std::uint64_t seed, int width);

}  // namespace crewpair
