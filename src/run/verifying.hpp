#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "decomposition/pricer.hpp"
#include "run/loaded_instance.hpp"
#include "run/options/commitments.hpp"
#include "run/ranks.hpp"

namespace crewpair {

struct VerifyOptions {
    InstanceChoice instance;
    /// A run's folder, or a proof.json.
    std::filesystem::path path;
    CommitmentOptions commitments;
    /// Of each rank. Zero for the cores that it has.
    int threads = 0;
    int days_per_task = PricingSettings{}.days_per_task;

    /// Those of the instance are declared apart.
    void declare(OptionTable& table);
};

struct Verified {
    /// A sentence on the first thing that is untrue. The other members count only without one.
    std::optional<std::string> flaw;
    Cost bound = 0;
    std::int64_t bred_pairings = 0;
    /// Whether these were there to be checked.
    bool has_plan = false;
    bool has_summary = false;
};

/// Works a proof through again; and, in a run's folder, holds the plan and the summary against it. Throws InputError.
[[nodiscard]] Verified verify(VerifyOptions options, Ranks& ranks);

}  // namespace crewpair
