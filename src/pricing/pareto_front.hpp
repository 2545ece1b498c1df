#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "pricing/dominance.hpp"

namespace crewpair {

/// Items of which none dominates another. It keeps its memory when cleared.
template <class Item>
class ParetoFront {
public:
    /// Empties the front. The shape must outlive its use. With a tolerance above zero, dominance is a heuristic.
    void reset(const KeyShape& shape) {
        shape_ = &shape;
        size_ = 0;
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const Item& operator[](std::size_t position) const { return items_[position]; }

    /// Makes room for an item with this key and evicts those that it dominates, unless it is dominated itself.
    /// Returns the place for the caller to fill, or null. The item that dominates it is shown to `on_dominator`, and
    /// each that it evicts to `on_victim`.
    template <class OnDominator, class OnVictim>
    Item* admit(const DominanceKey& key, const OnDominator& on_dominator, const OnVictim& on_victim) {
        auto [dominator, count] = shape_->compare(rows_.data(), size_, key, victims_.data());
        if (dominator >= 0) {
            on_dominator(items_[dominator]);
            return nullptr;
        }
        for (int victim = 0; victim < count; ++victim) on_victim(items_[victims_[victim]]);
        while (count > 1) erase(victims_[--count]);
        if (count == 0 && size_ % lanes == 0) make_room();
        const std::size_t position = count == 1 ? victims_[0] : size_++;
        KeyRow* row = block_of(position);
        for (std::size_t c = 0; c < shape_->costs(); ++c)
            row++->bits[position % lanes] = std::bit_cast<Word>(key.costs[c]);
        for (std::size_t w = 0; w < shape_->words(); ++w) row++->bits[position % lanes] = key.words[w];
        return &items_[position];
    }

    Item* admit(const DominanceKey& key) {
        const auto ignore = [](const Item& /*item*/) {};
        return admit(key, ignore, ignore);
    }

    /// Calls `visit` on each item and erases those for which it returns false.
    template <class Visitor>
    void sweep(Visitor&& visit) {
        for (std::size_t position = size_; position-- > 0;) {
            if (!visit(items_[position])) erase(position);
        }
    }

private:
    static constexpr std::size_t lanes = KeyRow::lanes;

    [[nodiscard]] KeyRow* block_of(std::size_t position) { return &rows_[position / lanes * shape_->rows()]; }

    /// Moves the last item into `position`.
    void erase(std::size_t position) {
        --size_;
        const KeyRow* from = block_of(size_);
        KeyRow* to = block_of(position);
        for (std::size_t row = shape_->rows(); row-- > 0;)
            to[row].bits[position % lanes] = from[row].bits[size_ % lanes];
        items_[position] = items_[size_];
    }

    /// For one more block.
    void make_room() {
        const std::size_t blocks = size_ / lanes + 1;
        if (rows_.size() < blocks * shape_->rows()) rows_.resize(blocks * shape_->rows());
        if (items_.size() >= blocks * lanes) return;
        items_.resize(blocks * lanes);
        victims_.resize(items_.size());
    }

    const KeyShape* shape_ = nullptr;
    std::size_t size_ = 0;
    std::vector<KeyRow> rows_;
    std::vector<Item> items_;
    std::vector<std::uint32_t> victims_;
};

}  // namespace crewpair
