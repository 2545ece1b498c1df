#pragma once

#include <optional>

#include "master/proof.hpp"
#include "method_parts/context.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {

/// A search of the gap proves its bound to within this, which leaves room for the tolerances of CLP.
inline constexpr Cost search_tolerance = 0.002;

struct GapSearch {
    /// The cheapest that it found.
    std::optional<Solution> plan;
    /// On every plan. Empty if the pairings or the nodes were too many.
    std::optional<Cost> bound;
};

/// Looks at all plans that cost less than `target`. A plan costs at least the proof's priced bound plus the reduced
/// cost of any of its pairings. So it lists the pairings for which that is under the target, and solves an integer
/// program over them.
[[nodiscard]] GapSearch search_gap(const Context& context, const Proof& proof, Cost target, int most_nodes);

}  // namespace crewpair
