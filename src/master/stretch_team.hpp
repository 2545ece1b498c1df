#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "teamwork/team.hpp"

namespace crewpair {

/// The rows that some columns touch, and the leading part of them in which those columns begin.
struct RowWindow {
    std::int32_t begin = 0;
    std::int32_t own_end = 0;
    std::int32_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - begin; }
    [[nodiscard]] std::size_t own_size() const { return own_end - begin; }
};

/// The cores that share a first-order solve, as one of them sees them. Each holds the columns of a stretch of the
/// month. Their sums are in integers, so that no bit depends on how many they are.
class StretchTeam {
public:
    /// The windows are by member.
    StretchTeam(Team team, std::span<const RowWindow> windows);

    [[nodiscard]] RowWindow window() const { return window_; }
    /// Adds the other members' parts to `rows`, which has `per_row` numbers for each row of this member's window, and
    /// to `totals`. All members must call it alike.
    void add_up(std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) const;

private:
    /// The rows of this member's window that are in another's too.
    struct Overlap {
        int member;
        std::size_t first;
        std::size_t count;
    };

    Team team_;
    RowWindow window_;
    std::vector<Overlap> overlaps_;
};

}  // namespace crewpair
