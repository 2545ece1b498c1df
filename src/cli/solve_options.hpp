#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/commitments.hpp"
#include "cli/learning_options.hpp"
#include "methods/methods.hpp"

namespace crewpair {

struct SolveOptions {
    InstanceSource source;
    std::filesystem::path out;
    CommitmentOptions commitments;
    std::optional<std::filesystem::path> warm_start;
    Limits limits;
    MethodSettings method;
    /// Of each rank. Zero for the cores that it has.
    int threads = 0;
    int days_per_task = PricingSettings{}.days_per_task;

    std::optional<std::filesystem::path> model;
    DeviceOptions device;
    double abstain_percent = default_abstention;

    bool is_quiet = false;
    bool resume = false;
    bool overwrite = false;
    double snapshot_every = 60;
    double worker_timeout = 120;

    /// All of them as text, for the record.
    std::map<std::string, std::string> values;
};

/// Empty if it printed the help instead. Throws InputError.
[[nodiscard]] std::optional<SolveOptions> parse_solve_options(const std::vector<std::string>& arguments);

}  // namespace crewpair
