#pragma once

#include <cstdint>

#include "methods/rolling/predicted_clusters.hpp"
#include "search/search.hpp"

namespace crewpair {

/// The default method: the month's relaxation, a quick dive, a proof, a careful dive, and then neighbourhoods until
/// the search is done. It goes on from the search's position.
void solve_auto(Search& search, std::uint64_t seed, const ModelAdvice* advice = nullptr);

}  // namespace crewpair
