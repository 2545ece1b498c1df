#pragma once

#include "method_parts/context.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// Covers what it can of the legs that the plan leaves open, by a few rounds of pricing and a greedy choice. It keeps
/// to the hard limits on the whole plan, which `plan` must do already.
void complete_plan(const Context& context, Solution& plan, std::uint64_t seed);

}  // namespace crewpair
