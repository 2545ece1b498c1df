#include "parallel/launch.hpp"

#include <cstdlib>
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

}  // namespace

Launch Launch::of_this_process() {
    const auto rank = number_in({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
    return {.is_rank = rank.has_value(),
            .rank = rank.value_or(0),
            .ranks = number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}),
            .is_one_of_strangers = !rank && number_in({"SLURM_STEP_NUM_TASKS"}) > 1};
}

}  // namespace crewpair
