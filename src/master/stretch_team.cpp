#include "master/stretch_team.hpp"

#include <algorithm>

namespace crewpair {

StretchTeam::StretchTeam(Team team, std::span<const RowWindow> windows)
    : team_(std::move(team)), window_(windows[team_.member()]) {
    for (int other = 0; other < team_.size(); ++other) {
        const int begin = std::max(window_.begin, windows[other].begin);
        const int count = std::min(window_.end, windows[other].end) - begin;
        if (other != team_.member() && count > 0)
            overlaps_.push_back({other, std::size_t(begin - window_.begin), std::size_t(count)});
    }
}

void StretchTeam::add_up(std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) const {
    const auto part = [&](const Overlap& overlap) {
        return rows.subspan(overlap.first * per_row, overlap.count * per_row);
    };
    if (per_row > 0) {
        for (const Overlap& overlap : overlaps_) team_.send(overlap.member, bytes_of(part(overlap)));
        for (const Overlap& overlap : overlaps_) fold_into(part(overlap), team_.receive(overlap.member), std::plus());
    }
    if (!totals.empty()) team_.add_up(totals);
}

}  // namespace crewpair
