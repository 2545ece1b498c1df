#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>

#include "io/schedule/fleets.hpp"
#include "io/text/reading.hpp"

namespace crewpair {

/// Hands over the work that a plan of the period before does in this one. `earlier_fleets` has, by id, the fleets of
/// the flights before the period. Throws InputError.
void take_carry_in(const std::filesystem::path& file, const Reading& reading, const Fleets& fleets,
                   const std::unordered_map<std::string, std::string>& earlier_fleets, Instance& instance);

}  // namespace crewpair
