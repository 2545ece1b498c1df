#pragma once

#include <optional>

namespace crewpair {

/// What the environment says of how this process was started.
struct Launch {
    /// Whether mpirun, or srun with an --mpi plug-in, started it as a rank.
    bool is_rank = false;
    int rank = 0;
    /// Empty if the launcher does not tell.
    std::optional<int> ranks;
    /// Whether srun started several tasks without such a plug-in, so that they know nothing of one another.
    bool is_one_of_strangers = false;

    [[nodiscard]] static Launch of_this_process();
};

}  // namespace crewpair
