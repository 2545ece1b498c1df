#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "master/column_pool.hpp"
#include "teamwork/team.hpp"

namespace crewpair {

/// Which member of a team holds which columns of a master. Each of the first members holds those that begin in one
/// stretch of the month, and no other member has a copy. Where the stretches end changes no result.
///
/// The functions that take a pool are for all members alike, each with its own.
class Stretches {
public:
    /// What a holder has.
    struct Holding {
        std::int64_t steps = 0;
        /// No column has a later one.
        LegId last_leg = 0;
    };
    using Choice = std::function<bool(int column)>;

    /// The calling thread holds all columns.
    Stretches() = default;
    /// The leader does at first.
    explicit Stretches(Team team) : team_(std::move(team)), is_spread_(true) {}

    /// Whether the master is a team's, even if that has one member.
    [[nodiscard]] bool is_spread() const { return is_spread_; }
    [[nodiscard]] const Team& team() const { return team_; }
    [[nodiscard]] int holders() const { return static_cast<int>(firsts_.size()); }
    /// Of a holder's stretch; for one past the last, a leg past all.
    [[nodiscard]] LegId first_leg(int holder) const;
    /// Of a column that begins with this leg.
    [[nodiscard]] int holder_of(LegId first) const;
    /// Whether a column that begins with this leg belongs to this member.
    [[nodiscard]] bool holds(LegId first) const {
        return first >= first_leg(team_.member()) && first < first_leg(team_.member() + 1);
    }

    /// Puts each pool in order of time, and moves columns until the holders have about as many steps each. Returns what
    /// each holder has then.
    std::vector<Holding> deal(ColumnPool& pool, LegId legs);
    /// For every member: copies of all members' chosen columns with their values, in order of time.
    [[nodiscard]] ColumnPool gather_for_all(const ColumnPool& pool, const Choice& is_chosen) const;
    /// The same for the leader. The others get none.
    [[nodiscard]] ColumnPool gather(const ColumnPool& pool, const Choice& is_chosen) const;
    /// The same for each of the first members, who gets the columns that `receiver_of` gives its number.
    [[nodiscard]] ColumnPool hand_out(const ColumnPool& pool, int receivers,
                                      const std::function<std::optional<int>(int column)>& receiver_of) const;
    /// Moves all columns to the leader, and ends the team's part in the master.
    void collect(ColumnPool& pool);

private:
    [[nodiscard]] std::vector<Holding> holdings(const ColumnPool& pool) const;
    void redraw(const ColumnPool& pool, LegId legs, int holders);

    Team team_;
    bool is_spread_ = false;
    /// By holder.
    std::vector<LegId> firsts_{0};
};

}  // namespace crewpair
