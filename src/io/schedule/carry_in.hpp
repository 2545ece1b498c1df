#pragma once

#include <filesystem>

#include "io/schedule/fleets.hpp"
#include "io/schedule/instance_builder.hpp"
#include "io/text/reading.hpp"

namespace crewpair {

/// Hands over the work that a plan of the period before does in this one, which ends on `last_day`. It warns of crews
/// whose flights have changed. Throws InputError.
void take_carry_in(const std::filesystem::path& file, const Reading& reading, const Fleets& fleets,
                   const OutsideFlights& outside, int last_day, Instance& instance);

}  // namespace crewpair
