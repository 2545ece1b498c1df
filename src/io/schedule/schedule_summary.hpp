#pragma once

#include <string>
#include <vector>

#include "io/schedule/instance_builder.hpp"

namespace crewpair {

/// A few lines on what was understood of a schedule, and on what looks wrong with it.
[[nodiscard]] std::vector<std::string> summarise_schedule(const Instance& instance, const ReadingNotes& notes);

}  // namespace crewpair
