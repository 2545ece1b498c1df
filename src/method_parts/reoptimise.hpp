#pragma once

#include "method_parts/context.hpp"
#include "method_parts/neighbourhood.hpp"

namespace crewpair {

/// Solves it as a Subproblem on an Excerpt of the instance, with the peers of the context. The first of them has the
/// result.
[[nodiscard]] Alternative solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood);

}  // namespace crewpair
