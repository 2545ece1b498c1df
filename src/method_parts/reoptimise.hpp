#pragma once

#include "method_parts/context.hpp"
#include "method_parts/neighbourhood.hpp"

namespace crewpair {

/// Column generation and a dive on the legs of a neighbourhood.
[[nodiscard]] Solution solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood);

}  // namespace crewpair
