#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/schedule/fleets.hpp"
#include "io/text/reading.hpp"

namespace crewpair {

/// A base as its file gives it.
struct BaseRow {
    std::filesystem::path file;
    int line = 0;
    Base base;
    /// A fleet or a family. Empty for all.
    std::string fleet = {};
};

/// Gives the instance one base for each airport and kind of crew. The rows of a family's members add up, and take the
/// place of the row for all fleets. Throws InputError if a leg to plan is left without a base. There is at least one
/// row.
void settle_bases(Instance& instance, std::vector<BaseRow> rows, const Fleets& fleets, const Reading& reading);

}  // namespace crewpair
