#pragma once

#include <string>
#include <vector>

#include "parallel/world.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {

/// What a rank says of itself.
struct RankReport {
    std::string host;
    double peak_megabytes = 0;
    TimeSheet seconds{};
    int threads = 1;

    [[nodiscard]] static RankReport of_this_rank();
};

/// Called by the master between batches. By rank.
[[nodiscard]] std::vector<RankReport> gather_reports(World& world);

}  // namespace crewpair
