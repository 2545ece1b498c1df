#include "model/instance.hpp"

#include <algorithm>

namespace crewpair {

LegId Instance::first_leg_from(Minutes time) const {
    const auto found =
        std::partition_point(legs.begin(), legs.end(), [time](const Leg& leg) { return leg.departure < time; });
    return static_cast<LegId>(found - legs.begin());
}

}  // namespace crewpair
