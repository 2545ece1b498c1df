#pragma once

#include <vector>

namespace crewpair {

/// The processors that this process may run on, by their numbers.
[[nodiscard]] std::vector<int> allowed_processors();

/// In cores: the least of the quotas of this process's control group and of those above it. Large without any.
[[nodiscard]] int cpu_quota();

/// How many threads a process can keep busy that has those to itself. A container's quota or a SLURM job's allotment
/// may make that fewer.
[[nodiscard]] int usable_cores();

}  // namespace crewpair
