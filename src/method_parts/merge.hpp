#pragma once

#include "method_parts/solution.hpp"

namespace crewpair {

/// Takes the good parts of an alternative into `plan`. The alternative was made for the legs of `replaced`, which
/// were part of the plan then. Their difference falls into exchanges that share no leg; each is taken or left on its
/// own merit, as far as the base limits allow and its old pairings are still in the plan. Returns what was saved.
Cost merge_into(const Instance& instance, Solution& plan, const Solution& replaced, const Solution& alternative);

}  // namespace crewpair
