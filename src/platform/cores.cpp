#include "platform/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace crewpair {
namespace {

constexpr int most_processors = 8192;

}  // namespace

int cpu_quota() {
    double least = most_processors;
    const auto note = [&](std::istream& quota_file, std::istream& period_file) {
        double quota = 0;
        double period = 0;
        if (quota_file >> quota && period_file >> period && quota > 0 && period > 0)
            least = std::min(least, quota / period);
    };
    const std::filesystem::path root = "/sys/fs/cgroup";
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        if (!line.starts_with("0::/")) continue;
        for (std::filesystem::path group = line.substr(4);; group = group.parent_path()) {
            std::ifstream both(root / group / "cpu.max");
            note(both, both);
            if (!group.has_relative_path()) break;
        }
    }
    std::ifstream quota(root / "cpu/cpu.cfs_quota_us");
    std::ifstream period(root / "cpu/cpu.cfs_period_us");
    note(quota, period);
    return static_cast<int>(std::ceil(least));
}

std::vector<int> allowed_processors() {
    std::vector<cpu_set_t> mask(most_processors / CPU_SETSIZE);
    const std::size_t bytes = mask.size() * sizeof(cpu_set_t);
    if (sched_getaffinity(0, bytes, mask.data()) != 0) return {0};
    std::vector<int> processors;
    for (int processor = 0; processor < most_processors; ++processor) {
        if (CPU_ISSET_S(processor, bytes, mask.data())) processors.push_back(processor);
    }
    return processors;
}

int usable_cores() {
    int cores = std::min(static_cast<int>(allowed_processors().size()), cpu_quota());
    for (const char* name : {"SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK"}) {
        const char* allotted = std::getenv(name);
        if (allotted != nullptr && std::atoi(allotted) > 0) cores = std::min(cores, std::atoi(allotted));
    }
    // Unless it is told otherwise, SLURM allots each task one processor, whether or not it binds it there.
    const bool is_task = std::getenv("SLURM_STEP_NUM_TASKS") != nullptr || std::getenv("PMIX_RANK") != nullptr;
    if (is_task && std::getenv("SLURM_JOB_ID") != nullptr && std::getenv("SLURM_CPUS_PER_TASK") == nullptr) return 1;
    return std::max(1, cores);
}

}  // namespace crewpair
