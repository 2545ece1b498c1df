#pragma once

#include <cstdint>
#include <vector>

namespace crewpair {

enum class InstructionSet : std::uint8_t { portable, avx2, avx512 };

/// The instruction sets that this processor has, the best last. Every kernel gives the same bits with each.
[[nodiscard]] const std::vector<InstructionSet>& available_instruction_sets();

}  // namespace crewpair
