#pragma once

#include "model/instance.hpp"

namespace crewpair {

/// The part that lies in an instance, of a pairing that is settled elsewhere.
struct SettledPart {
    Pairing pairing;
    /// Whether the whole pairing operates a leg, and so counts towards its base's minimum.
    bool operates = false;
    /// The legs among its steps that begin a duty.
    std::vector<LegId> duty_firsts;
};

/// Takes its work out of the instance: its operated legs are then only for deadheads, and its credit and duties come
/// off its base's limits.
void hand_over(Instance& instance, const SettledPart& part);
/// The same for whole pairings.
void hand_over(Instance& instance, const Plan& settled);

}  // namespace crewpair
