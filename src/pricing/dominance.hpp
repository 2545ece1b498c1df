#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "model/instruction_set.hpp"
#include "pricing/usage.hpp"

namespace crewpair {

/// A label as dominance sees it. One dominates another if none of its costs or fields is greater.
template <std::size_t CostCount, std::size_t WordCount>
struct DominanceKey {
    std::array<double, CostCount> costs;
    std::array<Usage, WordCount> words;
};

/// Eight keys, laid out for vector loads.
template <std::size_t CostCount, std::size_t WordCount>
struct alignas(64) KeyBlock {
    static constexpr std::size_t lanes = 8;
    std::array<std::array<double, lanes>, CostCount> costs;
    std::array<std::array<Usage, lanes>, WordCount> words;
};

template <std::size_t CostCount, std::size_t WordCount>
struct DominanceKernel {
    using Key = DominanceKey<CostCount, WordCount>;
    using Words = std::array<Usage, WordCount>;
    static constexpr int dominated = -1;

    /// Compares `key` with `size` stored keys, forgiving the dominating side `tolerance` in each field. Returns
    /// `dominated` if one of them dominates it; else the number that it dominates, with their positions in
    /// `victims`, rising.
    using Function = int (*)(const KeyBlock<CostCount, WordCount>* blocks, std::size_t size, const Key& key,
                             const Words& guards, const Words& tolerance, std::uint32_t* victims);

    [[nodiscard]] static Function select(InstructionSet set);
};

}  // namespace crewpair
