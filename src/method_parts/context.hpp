#pragma once

#include "method_parts/workforce.hpp"

namespace crewpair {

/// What every step of a method works with.
struct Context {
    const Instance& instance;
    Workforce& workforce;
    const Deadline& deadline;
    int days_per_task = PricingSettings{}.days_per_task;
    /// Unless it is zero, a sampled round of pricing is widened to fill about so many cores.
    int width = 0;

    [[nodiscard]] const Appraiser& appraiser() const { return workforce.appraiser(); }
    [[nodiscard]] const Team& peers() const { return workforce.peers(); }
    [[nodiscard]] bool must_stop() const { return workforce.must_stop(deadline); }
    [[nodiscard]] WorkInterrupt interrupt() const { return {workforce, deadline}; }
};

}  // namespace crewpair
