#include "master/stretch_view.hpp"

#include <algorithm>

namespace crewpair {

StretchView::StretchView(MasterProblem& problem, const StretchTeam& own_team)
    : master(problem),
      team(own_team),
      window(team.window()),
      legs(std::span(master.rows()).subspan(window.begin, window.size())),
      duals(problem.duals) {
    const ColumnPool& pool = master.pool;
    std::vector<std::int64_t> sums(duals.bases.size());
    for (int column = 0; column < pool.size(); ++column) {
        if (pool.value(column) <= 0) continue;
        in_use.push_back(column);
        sums[pool[column].base] += to_fixed(pool.value(column) * pool[column].credit);
    }
    team.add_up(sums);
    credit.resize(sums.size());
    std::ranges::transform(sums, credit.begin(), from_fixed);
}

}  // namespace crewpair
