#include "master/stretch.hpp"

#include <algorithm>
#include <numeric>

namespace crewpair {
namespace {

/// By leg of the stretch, and then for its end: how many of its columns begin before that.
std::vector<int> columns_before(const ColumnPool& pool, const Stretch& stretch) {
    std::vector<int> counts(stretch.end - stretch.begin + 1);
    for (const LegId leg : pool.first_legs()) {
        if (leg >= stretch.begin && leg < stretch.end) ++counts[leg - stretch.begin + 1];
    }
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    return counts;
}

}  // namespace

Stretch Stretch::whole(const MasterProblem& master) {
    return {0, master.instance().leg_count(), {0, master.row_count(), master.row_count()}};
}

Stretch part_of(const MasterProblem& master, const Stretch& whole, LegId begin, LegId end) {
    const auto rows_before = [&](LegId leg) {
        return static_cast<std::int32_t>(std::ranges::lower_bound(master.rows(), leg) - master.rows().begin());
    };
    const std::int32_t reached = std::min(whole.window.end, rows_before(end + master.pool.reach()));
    return {begin, end, {rows_before(begin), rows_before(end), reached}};
}

std::vector<Stretch> split(const MasterProblem& master, const Stretch& whole, int count) {
    const std::vector<int> before = columns_before(master.pool, whole);
    const auto edge = [&](int number) {
        const std::int64_t columns = std::int64_t{before.back()} * number / count;
        const auto legs = static_cast<LegId>(std::ranges::lower_bound(before, columns) - before.begin());
        return number == count ? whole.end : LegId(whole.begin + legs);
    };
    std::vector<Stretch> parts(count);
    for (int number = 0; number < count; ++number)
        parts[number] = part_of(master, whole, edge(number), edge(number + 1));
    return parts;
}

std::vector<RowWindow> windows_of(const std::vector<Stretch>& stretches) {
    std::vector<RowWindow> windows(stretches.size());
    std::ranges::transform(stretches, windows.begin(), &Stretch::window);
    return windows;
}

StretchView::StretchView(const MasterProblem& problem, const Stretch& stretch, Team& own_team)
    : master(problem),
      team(own_team),
      window(stretch.window),
      legs(std::span(master.rows()).subspan(window.begin, window.size())),
      duals(master.duals) {
    const ColumnPool& pool = master.pool;
    std::vector<int> places = columns_before(pool, stretch);
    columns.resize(places.back());
    std::vector<std::int64_t> sums(duals.bases.size());
    for (int column = 0; column < pool.size(); ++column) {
        const LegId leg = pool.first_legs()[column];
        if (leg < stretch.begin || leg >= stretch.end) continue;
        columns[places[leg - stretch.begin]++] = column;
        if (pool.value(column) <= 0) continue;
        in_use.push_back(column);
        sums[pool[column].base] += to_fixed(pool.value(column) * pool[column].credit);
    }
    team.add_up({}, 0, sums);
    credit.resize(sums.size());
    std::ranges::transform(sums, credit.begin(), from_fixed);
}

}  // namespace crewpair
