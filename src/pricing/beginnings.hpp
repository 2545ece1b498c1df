#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pricing/label.hpp"

namespace crewpair {

/// What a relaxed forward sweep leaves: for each step of a task, labels that are about to board it. Up to any of its
/// steps, a legal pairing of negative reduced cost is no better in any respect than one of that step's labels.
class Beginnings {
public:
    void reset(std::size_t slots) {
        ranges_.assign(slots, {});
        labels_.clear();
    }

    /// The labels of one slot must be added in a row.
    void add(std::size_t slot, const Label& label) {
        Range& range = ranges_[slot];
        if (range.count++ == 0) range.first = static_cast<std::uint32_t>(labels_.size());
        labels_.push_back(label);
    }

    [[nodiscard]] std::span<const Label> before(std::size_t slot) const {
        return {labels_.data() + ranges_[slot].first, ranges_[slot].count};
    }

private:
    struct Range {
        std::uint32_t first = 0;
        std::uint32_t count = 0;
    };

    std::vector<Range> ranges_;
    std::vector<Label> labels_;
};

}  // namespace crewpair
