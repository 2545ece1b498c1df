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
    [[nodiscard]] const Team& members() const { return team_; }

    // All members must call these alike. `rows` has so many numbers for each row of this member's window.

    /// Adds the other members' parts to this one's own rows.
    void add_at_owners(std::span<std::int64_t> rows, std::size_t per_row = 1) const;
    /// Replaces the rows that are not its own by those of their owners.
    template <Plain T>
    void copy_from_owners(std::span<T> rows, std::size_t per_row = 1) const {
        for (const Overlap& overlap : lent_) team_.send(overlap.member, bytes_of(overlap.of(rows, per_row)));
        for (const Overlap& overlap : borrowed_)
            fold_into(overlap.of(rows, per_row), team_.receive(overlap.member), [](T /*old*/, T own) { return own; });
    }
    void add_up(std::span<std::int64_t> totals) const { team_.add_up(totals); }

private:
    /// The rows that one member owns and another has in its window.
    struct Overlap {
        /// The one that this is not.
        int member;
        std::size_t first;
        std::size_t count;

        template <class T>
        [[nodiscard]] std::span<T> of(std::span<T> rows, std::size_t per_row) const {
            return rows.subspan(first * per_row, count * per_row);
        }
    };

    Team team_;
    RowWindow window_;
    std::vector<Overlap> lent_;
    std::vector<Overlap> borrowed_;
};

}  // namespace crewpair
