#pragma once

#include "model/house_rules.hpp"
#include "storage/array_tree.hpp"

namespace crewpair {

/// Writes what the rules mean, and nothing of how or where they are written. It is only ever compared.
void put_house_rules(ArrayTree& file, const HouseRules& house);

}  // namespace crewpair
