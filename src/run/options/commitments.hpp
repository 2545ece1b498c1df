#pragma once

#include <filesystem>
#include <optional>

#include "io/text/reading.hpp"
#include "run/committed_instance.hpp"
#include "run/options/option_table.hpp"

namespace crewpair {

/// The flags that bind a run to earlier plans, and so change what its bound holds for.
struct CommitmentOptions {
    std::optional<std::filesystem::path> initial;
    Cost change_price = 0;
    std::optional<std::filesystem::path> lock;
    /// A program may give these in place of the files.
    WrittenPlan initial_in_memory;
    WrittenPlan lock_in_memory;

    void declare(OptionTable& table);
    [[nodiscard]] bool has_initial_plan() const { return initial || !initial_in_memory.empty(); }
    /// Once they are assigned. Throws InputError.
    void validate() const;
    /// Throws InputError.
    [[nodiscard]] GivenPlans read(const Reading& reading) const;
};

}  // namespace crewpair
