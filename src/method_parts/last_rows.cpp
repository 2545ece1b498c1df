#include "method_parts/last_rows.hpp"

#include <algorithm>

#include "method_parts/excerpt.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

BranchingResult branch(ColumnGeneration& generation, const BranchingSettings& settings) {
    BranchingResult result;
    generation.context.workforce.lead([&] {
        if (generation.master.row_count() == 0) return;
        result = branch_and_price(generation, links_with_flow(generation.master, almost_fully),
                                  {.surrogates = false, .phases = PhaseRule::none}, settings);
    });
    return result;
}

/// The rows, and the legs on which their crews are likely to deadhead. Empty if those are not few, or if the scope has
/// more to it than open legs.
std::vector<LegId> legs_of_excerpt(ColumnGeneration& generation, const ColumnPool& pool) {
    constexpr std::size_t least_shrinkage = 4;
    const MasterProblem& master = generation.master;
    const auto is_plain = [](LegState state) { return state == LegState::open || state == LegState::closed; };
    if (!std::ranges::all_of(master.scope.legs, is_plain)) return {};
    std::vector<std::uint8_t> is_in = choose_deadheads(master, Focus::wide, generation.random);
    if (is_in.empty()) return {};
    for (const LegId leg : master.rows()) is_in[leg] = 1;
    for (int column = 0; column < pool.size(); ++column) {
        for (const Step step : pool.steps(column)) is_in[step.leg()] = 1;
    }
    std::vector<LegId> legs;
    for (LegId leg = 0; leg < std::ssize(is_in); ++leg) {
        if (is_in[leg] != 0) legs.push_back(leg);
    }
    return least_shrinkage * legs.size() < is_in.size() ? legs : std::vector<LegId>();
}

/// The nodes are many and small, and in the whole instance each would take a pass over all its legs.
BranchingResult branch_in_excerpt(ColumnGeneration& outer, const BranchingSettings& settings) {
    const MasterProblem& whole = outer.master;
    const ColumnPool pool = whole.gathered([](int /*column*/) { return true; });
    std::vector<LegId> legs = legs_of_excerpt(outer, pool);
    if (legs.empty()) return {};
    const Excerpt excerpt(whole.instance(), std::move(legs));
    MasterProblem master =
        excerpt.master_for(whole.rows(), whole.scope, {{}, whole.duals.bases, whole.duals.quotas}, pool);
    for (const LegId leg : whole.rows()) master.duals.legs[excerpt.local(leg)] = whole.duals.legs[leg];
    master.proximal_steps.set_least_step(whole.proximal_steps.least_step());
    Workforce workforce = outer.context.workforce.working_on(excerpt.instance());
    const Context context{excerpt.instance(), workforce, outer.context.deadline, limits::horizon_days};
    ColumnGeneration generation(context, master, outer.random.next());
    BranchingResult result = branch(generation, settings);
    for (Column& column : result.solution) column = excerpt.to_whole(std::move(column));
    outer.work += generation.work;
    std::ranges::move(workforce.log, std::back_inserter(outer.context.workforce.log));
    return result;
}

}  // namespace

int branch_on_last_rows(ColumnGeneration& generation, const BranchingSettings& settings, Solution& fixed) {
    MasterProblem& master = generation.master;
    const BranchingResult most = branch_in_excerpt(generation, settings);
    master.collect();
    for (const Column& column : most.solution) master.fix(fixed.emplace_back(column));
    master.scope_changed();
    const BranchingResult rest = branch(generation, settings);
    fixed.insert(fixed.end(), rest.solution.begin(), rest.solution.end());
    return most.nodes + rest.nodes;
}

}  // namespace crewpair
