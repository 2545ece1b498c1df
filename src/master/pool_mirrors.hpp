#pragma once

#include "master/stretch.hpp"

namespace crewpair {

/// Brings a copy of the columns of a stretch up to date.
struct PoolUpdate {
    /// By column of the copy: whether it stays.
    std::vector<std::uint8_t> kept;
    ColumnPool added;
    /// By column of the result.
    std::vector<double> values;

    void apply_to(ColumnPool& copy) const;
};

/// Knows which columns the other members of a team keep between solves, so that none is sent twice.
class PoolMirrors {
public:
    /// Gives each member a stretch; the first is the caller's own. They stay as they were while that is about even.
    [[nodiscard]] std::vector<Stretch> assign(const MasterProblem& master, int members);
    /// What a member's copy lacks of that stretch. It must be applied.
    [[nodiscard]] PoolUpdate update(const ColumnPool& pool, int member);
    /// The place in the pool of a column of the member's copy.
    [[nodiscard]] int original(int member, int column) const { return mirrors_[member].columns[column]; }

private:
    struct Mirror {
        std::vector<int> columns;
        /// Of the copy as it is.
        std::vector<std::uint64_t> serials;
    };

    std::vector<Stretch> stretches_;
    std::vector<Mirror> mirrors_;
};

}  // namespace crewpair
