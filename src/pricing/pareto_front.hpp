#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "pricing/dominance.hpp"

namespace crewpair {

/// Items of which none dominates another. It keeps its memory when cleared.
template <class Item, std::size_t CostCount, std::size_t WordCount>
class ParetoFront {
public:
    using Kernel = DominanceKernel<CostCount, WordCount>;
    using Key = typename Kernel::Key;
    using Words = typename Kernel::Words;

    explicit ParetoFront(const Words& guards, InstructionSet set = available_instruction_sets().back())
        : guards_(guards), kernel_(Kernel::select(set)) {}

    /// Empties the front. With a tolerance above zero, dominance is a heuristic.
    void reset(const Words& tolerance) {
        tolerance_ = tolerance;
        size_ = 0;
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const Item& operator[](std::size_t position) const { return items_[position]; }

    /// Makes room for an item with this key and evicts those that it dominates, unless it is dominated itself.
    /// Returns the place for the caller to fill, or null.
    Item* admit(const Key& key) {
        int count = kernel_(blocks_.data(), size_, key, guards_, tolerance_, victims_.data());
        if (count == Kernel::dominated) return nullptr;
        while (count > 1) erase(victims_[--count]);
        if (count == 0 && size_ == items_.size()) grow();
        const std::size_t position = count == 1 ? victims_[0] : size_++;
        Block& block = blocks_[position / lanes];
        for (std::size_t c = 0; c < CostCount; ++c) block.costs[c][position % lanes] = key.costs[c];
        for (std::size_t w = 0; w < WordCount; ++w) block.words[w][position % lanes] = key.words[w];
        return &items_[position];
    }

    /// Moves the last item into `position`.
    void erase(std::size_t position) {
        --size_;
        const Block& from = blocks_[size_ / lanes];
        Block& to = blocks_[position / lanes];
        for (std::size_t c = 0; c < CostCount; ++c) to.costs[c][position % lanes] = from.costs[c][size_ % lanes];
        for (std::size_t w = 0; w < WordCount; ++w) to.words[w][position % lanes] = from.words[w][size_ % lanes];
        items_[position] = items_[size_];
    }

    /// Calls `visit` on each item and erases those for which it returns false.
    template <class Visitor>
    void sweep(Visitor&& visit) {
        for (std::size_t position = size_; position-- > 0;) {
            if (!visit(items_[position])) erase(position);
        }
    }

private:
    using Block = KeyBlock<CostCount, WordCount>;
    static constexpr std::size_t lanes = Block::lanes;

    void grow() {
        blocks_.resize(2 * blocks_.size() + 1);
        items_.resize(blocks_.size() * lanes);
        victims_.resize(items_.size());
    }

    Words guards_;
    Words tolerance_{};
    typename Kernel::Function kernel_;
    std::size_t size_ = 0;
    std::vector<Block> blocks_;
    std::vector<Item> items_;
    std::vector<std::uint32_t> victims_;
};

}  // namespace crewpair
