#pragma once

#include <string>

#include "checker/checker.hpp"

namespace crewpair {

/// The content of details.json: the airports' clocks, and each pairing's pay and margins. `cost` is the whole plan's.
[[nodiscard]] std::string format_details(const Instance& instance, const Plan& plan, Cost cost);

}  // namespace crewpair
