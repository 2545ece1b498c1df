#pragma once

#include "method_parts/context.hpp"
#include "method_parts/excerpt.hpp"
#include "method_parts/neighbourhood.hpp"
#include "method_parts/subproblem.hpp"

namespace crewpair {

/// Solves it as a Subproblem on an Excerpt of the instance, with the peers of the context. The first of them has the
/// result.
[[nodiscard]] Alternative solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood);
/// The same by a `method` of the caller's, which is run as work_as_team runs it.
[[nodiscard]] Alternative solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood,
                                              const std::function<Solution(Subproblem&, const Excerpt&)>& method);

/// Neighbourhood::agreement, in the excerpt's legs.
[[nodiscard]] std::vector<Arc> local_agreement(const Excerpt& excerpt, const Neighbourhood& neighbourhood);
/// Keeps the arcs of a plan that an LP agrees with, is drawn to the others by their flows, and anneals.
DiveEffort anneal_around_plan(Subproblem& problem, const std::vector<Arc>& agreement);

}  // namespace crewpair
