#pragma once

#include <filesystem>
#include <optional>

#include "cli/command_line.hpp"
#include "io/schedule/instance_reader.hpp"
#include "run/committed_instance.hpp"

namespace crewpair {

/// The flags that bind a run to earlier plans, and so change what its bound holds for.
struct CommitmentOptions {
    std::optional<std::filesystem::path> initial;
    Cost change_price = 0;
    std::optional<std::filesystem::path> lock;

    void declare(CommandLine& line);
    /// After parsing. Throws InputError.
    void validate() const;
};

/// Throws InputError.
[[nodiscard]] CommittedInstance read_committed(const InstanceSource& source, const CommitmentOptions& options);

}  // namespace crewpair
