#include "platform/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>

#include "platform/launch.hpp"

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
    const int allotted = Launch::of_this_process().allotted_cores.value_or(most_processors);
    return std::max(1, std::min({static_cast<int>(allowed_processors().size()), cpu_quota(), allotted}));
}

}  // namespace crewpair
