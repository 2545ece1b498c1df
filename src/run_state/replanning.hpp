#pragma once

#include "model/instance.hpp"
#include "model/written_plan.hpp"

namespace crewpair {

/// What is left to solve once the `locked` pairings are settled. They must be legal and must not clash. With a
/// `change_price` above zero, each pairing that is not one of `published` costs that much more.
[[nodiscard]] Instance open_part(const Instance& instance, const Plan& locked, const WrittenPlan& published,
                                 Cost change_price);

}  // namespace crewpair
