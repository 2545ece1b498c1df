#pragma once

#include <cstdint>

#include "solve/search.hpp"

namespace crewpair {

/// The default method: the month's relaxation, a quick and a careful dive, a proof, and then neighbourhoods until
/// the search is done.
void solve_auto(Search& search, std::uint64_t seed);

}  // namespace crewpair
