#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "methods/methods.hpp"
#include "run/loaded_instance.hpp"
#include "run/options/commitments.hpp"
#include "run/options/learning_options.hpp"

namespace crewpair {

/// The flags that change a method's own settings.
struct MethodFlags {
    double window = 0;
    double overlap = -1;
    std::string window_order = "side-by-side";
    double fractional_share = AggregationSettings{}.fractional_share;
    bool no_surrogates = false;
    bool fixed_phases = false;
    bool no_retrospective = false;
    bool no_crash = false;

    void declare(OptionTable& table);
    /// Throws InputError.
    [[nodiscard]] RollingSettings apply(const OptionTable& table, RollingSettings settings) const;
};

/// Every door of a solve offers what declare() names.
struct SolveOptions {
    /// Its options are declared apart, as the library reads an instance once for many runs.
    InstanceChoice instance;
    /// Without it, the run writes nothing.
    std::optional<std::filesystem::path> out;
    CommitmentOptions commitments;
    std::optional<std::filesystem::path> warm_start;
    Limits limits;
    MethodSettings method;
    MethodFlags method_flags;
    /// Of each rank. Zero for the cores that it has.
    int threads = 0;
    bool takes_width_from_cores = false;
    int days_per_task = PricingSettings{}.days_per_task;
    std::optional<std::filesystem::path> tuning;

    std::optional<std::filesystem::path> cluster_table;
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

    void declare(OptionTable& table);
    /// Once the table is assigned: refuses what does not go together, and sets what follows. Throws InputError.
    void settle(const OptionTable& table);
};

}  // namespace crewpair
