#pragma once

#include <optional>

#include "pricing/completions.hpp"

namespace crewpair {

/// The forward sweep must try whatever the completions take below zero, and one dual that is far too high in their
/// eyes lets millions of labels through. It is much quicker to give that dual up.
///
/// Returns the legs' duals, lowered until the ways home from the base that the completions know cost nothing. Empty if
/// few are below zero.
[[nodiscard]] std::optional<std::vector<Cost>> reduced_duals(const TaskView& view, const Completions& completions);

}  // namespace crewpair
