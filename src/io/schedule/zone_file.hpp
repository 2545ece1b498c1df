#pragma once

#include <cctz/time_zone.h>

#include <string>

// A zone file (RFC 9636) lists transitions, and ends with a rule for the years after them. CCTZ 2.3 takes the offsets
// of that rule from the last two transitions, and applies it only from the next year on. That fails for "slim" files,
// whose list stops as early as it can. So CCTZ is given each file with the first years of its rule written out.
namespace crewpair {

/// As cctz::load_time_zone, and right for fat and slim files alike.
[[nodiscard]] bool load_zone(const std::string& file, cctz::time_zone& zone);

}  // namespace crewpair
