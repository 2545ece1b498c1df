#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/instance.hpp"
#include "rules/resource_key.hpp"

namespace crewpair {

/// The fee for what a rule does not allow.
inline constexpr Cost forbidden = infinity;

/// The beginning of a pairing, up to and with the leg `last`.
struct Trip {
    BaseId base = 0;
    int duty_legs = 0;
    const Leg* first = nullptr;
    const Leg* duty_first = nullptr;
    const Leg* last = nullptr;
    /// The same three, with the crew's roles on them.
    Step first_step = {};
    Step duty_first_step = {};
    Step last_step = {};
};

/// Facts that narrow the search before it starts. Each must hold for every legal pairing.
struct Outline {
    /// From a duty's first departure to its last arrival.
    Minutes longest_duty = std::numeric_limits<Minutes>::max();
    /// What the rules can charge together for one pairing, at most.
    Cost largest_fees = 0;
    /// Whether a legal pairing stays legal, and pays no more fees, when it deadheads on any of the legs that it
    /// operates.
    bool deadheading_is_safe = true;
};

/// How a trip waits at an airport, and how closely it is compared with the others there.
struct Wait {
    bool resting = false;
    /// If false, the comparison may overlook what seldom matters.
    bool exact = true;
};

/// Minutes since before the earliest report, however long the road to it, which fit a resource.
[[nodiscard]] inline Minutes since_start(const Instance& instance, Minutes time) {
    return time - instance.legs.front().departure + 2 * minutes_per_day;
}

}  // namespace crewpair
