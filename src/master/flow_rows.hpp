#pragma once

#include <span>

#include "master/pdhg.hpp"
#include "master/stretch_view.hpp"

namespace crewpair {

/// The AirportFlows for a problem whose columns and steps are set. They take at most `share` of the squared operator
/// norm, of which convergence allows one in all. `residuals` is one less each row's cover at the start.
[[nodiscard]] AirportFlows pose_airport_flows(const StretchView& view, const PdhgProblem& problem,
                                              std::span<const float> residuals, double share);

}  // namespace crewpair
