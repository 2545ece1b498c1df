#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace crewpair {

/// What the environment says of how this process was started. Nothing else reads a launcher's variables.
struct Launch {
    /// Whether mpirun, or srun with an --mpi plug-in, started it as a rank.
    bool is_rank = false;
    int rank = 0;
    /// Empty if the launcher does not tell.
    std::optional<int> ranks;
    /// Whether srun started several tasks without such a plug-in, so that they know nothing of one another.
    bool is_one_of_strangers = false;
    /// The launcher's own folder on this node, which it removes at its end. Empty if it does not tell.
    std::filesystem::path node_folder;
    /// Tells apart the jobs that share that folder.
    std::string job;
    /// Its place among the ranks of its node.
    std::optional<int> rank_on_node;
    /// The processors that SLURM has allotted to it, whether or not it is bound to them.
    std::optional<int> allotted_cores;
    /// Open MPI's mpirun gives each rank a terminal wherever its own output goes.
    bool is_under_mpirun = false;

    [[nodiscard]] static Launch of_this_process();

    /// How many ranks there must be, even if the launcher does not tell.
    [[nodiscard]] int least_ranks() const;
    /// Whether it is a rank that the launcher itself started, and not a script.
    [[nodiscard]] bool is_child_of_launcher() const;
};

}  // namespace crewpair
