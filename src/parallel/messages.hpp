#pragma once

#include <string>
#include <vector>

#include "decomposition/pricer.hpp"
#include "master/pdhg.hpp"
#include "pricing/task.hpp"
#include "solve/neighbourhood.hpp"

namespace crewpair {

// Ranks have their own clocks, so every order carries the seconds that are left.

/// What all tasks of a round share.
struct PricingRound {
    Scope scope;
    Duals duals;
    PricingSettings settings;
    double seconds_left = 0;
};

struct NeighbourhoodOrder {
    Neighbourhood neighbourhood;
    double seconds_left = 0;
};

struct SliceOrder {
    PdhgProblem slice;
    /// Of every member of the team.
    std::vector<RowWindow> windows;
    double seconds_left = 0;
};

/// Defined for the types above, Instance, PricingTask, PricingResult, Solution and PdhgSolution. The bytes are only
/// for ranks of the same build and byte order.
template <class T>
[[nodiscard]] std::string encode(const T& value);
template <class T>
[[nodiscard]] T decode(std::string bytes);

}  // namespace crewpair
