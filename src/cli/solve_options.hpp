#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/instance_reader.hpp"
#include "solve/progress.hpp"
#include "solve/rolling_methods.hpp"

namespace crewpair {

struct SolveOptions {
    InstanceSource source;
    std::filesystem::path out;
    std::optional<std::filesystem::path> initial;
    Limits limits;
    std::uint64_t seed = 1;
    std::string method = "auto";
    std::string clusters = "relaxation";
    int days_per_task = PricingSettings{}.days_per_task;
    /// For every method but auto.
    RollingSettings rolling;
};

/// Empty if it printed the help instead. Throws InputError.
[[nodiscard]] std::optional<SolveOptions> parse_solve_options(const std::vector<std::string>& arguments);

}  // namespace crewpair
