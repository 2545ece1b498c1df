#pragma once

#include <string>
#include <vector>

#include "model/instance.hpp"
#include "model/pairing.hpp"

namespace crewpair {

struct WrittenStep {
    std::string leg;
    bool operated = true;
};

/// A pairing as a file gives it, by names that the instance may not know.
struct WrittenPairing {
    std::string name;
    std::string base;
    std::vector<WrittenStep> steps;
};

using WrittenPlan = std::vector<WrittenPairing>;

/// Names the pairings 1, 2, ... in the plan's order.
[[nodiscard]] WrittenPlan write_out(const Instance& instance, const Plan& plan);

}  // namespace crewpair
