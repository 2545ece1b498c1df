#include "platform/instruction_set.hpp"

namespace crewpair {

const std::vector<InstructionSet>& available_instruction_sets() {
    static const std::vector<InstructionSet> sets = [] {
        std::vector<InstructionSet> found{InstructionSet::portable};
#if defined(__x86_64__)
        if (__builtin_cpu_supports("avx2")) found.push_back(InstructionSet::avx2);
        if (__builtin_cpu_supports("avx512f")) found.push_back(InstructionSet::avx512);
#endif
        return found;
    }();
    return sets;
}

}  // namespace crewpair
