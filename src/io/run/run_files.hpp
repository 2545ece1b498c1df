#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/units.hpp"

// Reads back what a solve wrote. The functions throw InputError.
namespace crewpair {

struct RunSummary {
    struct BaseCredit {
        /// With its fleets, if it has its own.
        std::string base;
        double hours = 0;
    };

    Cost cost = 0;
    std::string stop_reason;
    /// The costs by item, the counts, the bound and the seconds, by their keys. One that is null is left out.
    std::vector<std::pair<std::string, double>> figures;
    std::vector<BaseCredit> bases;
    std::vector<std::string> uncovered_legs;
    /// The whole file, without white space.
    std::string json;
};

[[nodiscard]] RunSummary read_summary(const std::filesystem::path& run);

}  // namespace crewpair
