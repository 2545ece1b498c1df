#pragma once

#include "io/schedule/airport_table.hpp"

namespace crewpair {

/// Something that no schedule should have.
struct Oddity {
    /// With a few examples.
    std::string text;
    /// If a misreading would explain it: how to mend that.
    std::string advice;
};

/// `sites` are by airport.
[[nodiscard]] std::vector<Oddity> check_schedule(const Instance& instance, const std::vector<Site>& sites);

}  // namespace crewpair
