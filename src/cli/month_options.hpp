#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/schedule/instance_reader.hpp"
#include "run/learning/month_reader.hpp"

namespace crewpair {

/// The solved months of a command, which all have the same options.
struct MonthOptions {
    std::vector<std::pair<std::string, std::string>> months;
    /// For every month, but for its path.
    InstanceSource source;

    void declare(OptionTable& table);
    /// Throws InputError.
    [[nodiscard]] std::vector<SolvedMonth> read(const DayOptions& days) const;
};

}  // namespace crewpair
