#pragma once

#include <memory>
#include <vector>

#include "parallel/world.hpp"
#include "teamwork/post.hpp"

namespace crewpair {

/// Carries letters between the ranks of a world, which nothing else may use while cores are at work. `first_cores` has
/// each rank's first core, and then the number of all.
[[nodiscard]] std::unique_ptr<Carrier> make_carrier(World& world, std::vector<CoreId> first_cores);

}  // namespace crewpair
