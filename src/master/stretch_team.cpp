#include "master/stretch_team.hpp"

#include <algorithm>

namespace crewpair {

StretchTeam::StretchTeam(Team team, std::span<const RowWindow> windows)
    : team_(std::move(team)), window_(windows[team_.member()]) {
    for (int other = 0; other < team_.size(); ++other) {
        if (other == team_.member()) continue;
        const bool is_earlier = other < team_.member();
        const RowWindow owner = is_earlier ? window_ : windows[other];
        const int count = std::min(owner.own_end, (is_earlier ? windows[other] : window_).end) - owner.begin;
        if (count > 0)
            (is_earlier ? lent_ : borrowed_)
                .push_back({other, std::size_t(owner.begin - window_.begin), std::size_t(count)});
    }
}

void StretchTeam::add_at_owners(std::span<std::int64_t> rows, std::size_t per_row) const {
    for (const Overlap& overlap : borrowed_) team_.send(overlap.member, bytes_of(overlap.of(rows, per_row)));
    for (const Overlap& overlap : lent_)
        fold_into(overlap.of(rows, per_row), team_.receive(overlap.member), std::plus());
}

}  // namespace crewpair
