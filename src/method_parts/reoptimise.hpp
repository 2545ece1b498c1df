#pragma once

#include "method_parts/context.hpp"
#include "method_parts/neighbourhood.hpp"

namespace crewpair {

/// Solves it as a Subproblem on an Excerpt of the instance, in the calling thread.
[[nodiscard]] Alternative solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood);

}  // namespace crewpair
