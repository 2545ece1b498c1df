#pragma once

#include <vector>

#include "master/master_problem.hpp"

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
    /// With these legs of the whole as rows, the limits of `room`, and these columns of the whole with their values. Of
    /// the `duals` it takes the bases and quotas, and leaves the legs at zero.
    [[nodiscard]] MasterProblem master_for(std::span<const LegId> rows, Scope room, Duals duals,
                                           const ColumnPool& known) const;

private:
    std::vector<LegId> legs_;
    Instance instance_;
};

}  // namespace crewpair
