#pragma once

#include "model/house_rules.hpp"
#include "storage/hdf5_file.hpp"

namespace crewpair {

/// Writes what the rules mean, and nothing of how or where they are written. It is only ever compared.
void put_house_rules(Hdf5File& file, const HouseRules& house);

/// Whether any rule goes by the clock of a base.
[[nodiscard]] bool reads_base_clock(const HouseRules& house);

}  // namespace crewpair
