#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "decomposition/pricer.hpp"
#include "pricing/network.hpp"

namespace crewpair {

/// What a pricing level overlooks. The defaults overlook nothing.
struct Effort {
    /// If false, completions are real ways home, thinned out, that bound nothing; labels are compared on their duty
    /// alone; and only `beam` of them board each leg.
    bool exact = true;
    /// Dominance forgives this much of each resource.
    Usage tolerance = 0;
    /// A part-built duty is judged as if it were to gain this much credit at least, in half minutes.
    int expected_credit = 0;
    /// A completion is dropped if it costs this much more than the best one from the same airport and time.
    Cost window = infinity;
    int beam = 0;
    /// A part of a pairing is ranked as if the rest earned this much more than its trip rig, and again as if it
    /// earned this much less.
    Cost rig_credit = 0;
    Cost rig_debit = 0;

    /// Two costs by which the quick levels compare parts of pairings, given what each costs on its own.
    [[nodiscard]] std::array<Cost, 2> ranking(Cost cost, Cost rig_cost) const {
        return {std::max(cost, rig_cost - rig_credit), std::max(cost, rig_cost + rig_debit)};
    }
};

[[nodiscard]] Effort effort_for(const Network& network, PricingLevel level, std::uint64_t seed);

}  // namespace crewpair
