#pragma once

#include <vector>

#include "decomposition/column.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// An instance with only some of another's legs, so that work on a small part costs in proportion to the part.
class Excerpt {
public:
    /// `legs` may be in any order and may repeat.
    Excerpt(const Instance& whole, std::vector<LegId> legs);

    [[nodiscard]] const Instance& instance() const { return instance_; }
    /// The excerpt's id for a leg of the whole that it holds.
    [[nodiscard]] LegId local(LegId leg) const;
    [[nodiscard]] Step to_local(Step step) const;
    [[nodiscard]] Column to_local(Column column) const;
    [[nodiscard]] Column to_whole(Column column) const;

private:
    std::vector<LegId> legs_;
    Instance instance_;
};

}  // namespace crewpair
