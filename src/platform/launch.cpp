#include "platform/launch.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <initializer_list>

namespace crewpair {
namespace {

/// From the first of these variables that is set.
std::optional<int> number_in(std::initializer_list<const char*> names) {
    for (const char* name : names) {
        if (const char* value = std::getenv(name)) return std::atoi(value);
    }
    return std::nullopt;
}

std::string text_in(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::optional<int> cores_from_slurm() {
    const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
    // Unless it is told otherwise, SLURM allots each task one processor.
    const bool is_task = is_set("SLURM_STEP_NUM_TASKS") || is_set("PMIX_RANK");
    if (is_task && is_set("SLURM_JOB_ID") && !is_set("SLURM_CPUS_PER_TASK")) return 1;
    std::optional<int> least;
    for (const char* name : {"SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK"}) {
        if (const int cores = number_in({name}).value_or(0); cores > 0) least = std::min(cores, least.value_or(cores));
    }
    return least;
}

}  // namespace

Launch Launch::of_this_process() {
    const auto rank = number_in({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
    return {.is_rank = rank.has_value(),
            .rank = rank.value_or(0),
            .ranks = number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}),
            .is_one_of_strangers = !rank && number_in({"SLURM_STEP_NUM_TASKS"}) > 1,
            .node_folder = text_in("PMIX_SERVER_TMPDIR"),
            .job = text_in("PMIX_NAMESPACE"),
            .rank_on_node = number_in({"OMPI_COMM_WORLD_LOCAL_RANK", "SLURM_LOCALID"}),
            .allotted_cores = cores_from_slurm(),
            .is_under_mpirun = number_in({"OMPI_COMM_WORLD_SIZE"}).has_value()};
}

int Launch::least_ranks() const {
    return std::max(ranks.value_or(1), rank + 1);
}

bool Launch::is_child_of_launcher() const {
    constexpr std::array launchers{"mpirun", "mpiexec", "orterun", "orted", "prterun", "prte", "prted", "slurmstepd"};
    std::string parent;
    std::getline(std::ifstream("/proc/" + std::to_string(getppid()) + "/comm"), parent);
    // Debian's are named like mpirun.openmpi.
    return is_rank && std::ranges::count(launchers, parent.substr(0, parent.find('.'))) > 0;
}

}  // namespace crewpair
