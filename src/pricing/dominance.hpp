#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "platform/instruction_set.hpp"
#include "pricing/usage.hpp"

namespace crewpair {

/// A label as dominance sees it. One dominates another if none of its costs or fields is greater. Only as many costs
/// and words as its KeyShape has need to be set.
struct DominanceKey {
    static constexpr std::size_t most_costs = 5;
    static constexpr std::size_t most_words = 44;

    std::array<double, most_costs> costs;
    std::array<Word, most_words> words;
};

/// One cost or one word of eight keys, laid out for vector loads. A block of keys is a row for each cost, and then a
/// row for each word.
struct alignas(64) KeyRow {
    static constexpr std::size_t lanes = 8;
    std::array<Word, lanes> bits;
};

/// What a key met in a front.
struct Comparison {
    /// The position of a key that dominates it, or -1.
    int dominator = -1;
    /// If there is none, the number of keys that it dominates.
    int victims = 0;
};

/// What the keys of one front consist of, and how they are compared.
class KeyShape {
public:
    /// It has no tolerance.
    KeyShape(std::size_t costs, std::size_t words, const std::array<Word, DominanceKey::most_words>& word_guards,
             InstructionSet set = available_instruction_sets().back());
    KeyShape() = default;

    [[nodiscard]] std::size_t costs() const { return costs_; }
    [[nodiscard]] std::size_t words() const { return words_; }
    [[nodiscard]] std::size_t rows() const { return costs_ + words_; }

    /// Compares `key` with `size` stored keys. The positions of its victims go into `victims`, rising.
    [[nodiscard]] Comparison compare(const KeyRow* blocks, std::size_t size, const DominanceKey& key,
                                     std::uint32_t* victims) const {
        return kernel_(*this, blocks, size, key, victims);
    }

    std::array<Word, DominanceKey::most_words> guards{};
    /// What the dominating side is forgiven in each cost and field.
    DominanceKey tolerance{};

private:
    using Kernel = Comparison (*)(const KeyShape&, const KeyRow*, std::size_t, const DominanceKey&, std::uint32_t*);

    std::size_t costs_ = 0;
    std::size_t words_ = 0;
    Kernel kernel_ = nullptr;
};

}  // namespace crewpair
