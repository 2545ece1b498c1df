#include "method_parts/reoptimise.hpp"

#include <algorithm>

#include "method_parts/branching.hpp"
#include "method_parts/dive.hpp"
#include "method_parts/excerpt.hpp"
#include "method_parts/focus.hpp"
#include "model/limits.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How a neighbourhood is solved.
struct NeighbourhoodTuning {
    /// The legs on which a neighbourhood may deadhead beyond those that are known to be of use, for each that it frees.
    double deadheads_per_leg = 1.5;
    /// A neighbourhood with fewer rows now and then strays from its LP.
    int most_rows_straying = 150;
    /// Of pricing, before the dive.
    int root_rounds = 4;
    double odds_of_straying = 0.25;
};
CREWPAIR_TUNING(NeighbourhoodTuning, reoptimising, deadheads_per_leg, most_rows_straying, root_rounds,
                odds_of_straying);

/// Works alone on an excerpt, and asks the outer workforce when to stop.
class InnerWorkforce final : public SoloWorkforce {
public:
    InnerWorkforce(const Instance& excerpt, Workforce& outer) : SoloWorkforce(excerpt), outer_(outer) {}
    [[nodiscard]] bool must_stop(const Deadline& deadline) override { return outer_.must_stop(deadline); }

private:
    Workforce& outer_;
};

Excerpt excerpt_for(const Instance& instance, const Neighbourhood& neighbourhood) {
    std::vector<LegId> legs = neighbourhood.legs;
    std::sort(legs.begin(), legs.end());
    Random random(~neighbourhood.seed);
    const std::vector<LegId> sample =
        likely_deadheads(instance, legs, reoptimising.deadheads_per_leg * static_cast<double>(legs.size()), random);
    legs.insert(legs.end(), sample.begin(), sample.end());
    legs.insert(legs.end(), neighbourhood.deadheads.begin(), neighbourhood.deadheads.end());
    for (const auto* columns : {&neighbourhood.current, &neighbourhood.known}) {
        for (const Column& column : *columns) {
            for (const Step step : column.pairing.steps) {
                if (!step.operated()) legs.push_back(step.leg());
            }
        }
    }
    return {instance, std::move(legs), neighbourhood.base_excess_per_hour};
}

MasterProblem master_for(const Excerpt& excerpt, const Neighbourhood& neighbourhood) {
    const Instance& instance = excerpt.instance();
    Scope scope = neighbourhood.room;
    scope.legs.assign(instance.legs.size(), LegState::closed);
    Duals duals{std::vector<Cost>(instance.legs.size()), neighbourhood.base_duals, neighbourhood.quota_duals};
    for (std::size_t i = 0; i < neighbourhood.legs.size(); ++i) {
        const LegId leg = excerpt.local(neighbourhood.legs[i]);
        scope.legs[leg] = LegState::open;
        duals.legs[leg] = neighbourhood.leg_duals[i];
    }
    MasterProblem master(instance, std::move(scope), std::move(duals));
    for (const Column& column : neighbourhood.current) master.pool.add(excerpt.to_local(column));
    for (const Column& column : neighbourhood.known) master.pool.add(excerpt.to_local(column));
    master.proximal_steps.set_least_step(diving_proximal_step());
    return master;
}

/// Small neighbourhoods come up again and again, so some of their dives stray far from the LP.
double draw_noise(ColumnGeneration& generation) {
    const bool strays = generation.master.row_count() < reoptimising.most_rows_straying &&
                        generation.random.chance(reoptimising.odds_of_straying);
    return strays ? 3 * generation.random.unit() : 0.15;
}

Solution afresh(ColumnGeneration& generation, NeighbourhoodMethod method) {
    const double least_share = method == NeighbourhoodMethod::fine_dive ? 0.006 : 0.04;
    const double share = least_share * (1 + generation.random.unit());
    const DiveSettings settings{.share = share, .unrest = 1.5e-4, .noise = draw_noise(generation), .must_cover = false};
    generation.solve(settings.iterations);
    for (int round = 0; round < reoptimising.root_rounds; ++round) {
        generation.price(generation.fine_level());
        generation.solve(settings.iterations);
    }
    Solution solution;
    dive(generation, settings, solution);
    return solution;
}

/// With the current pairings as clusters, the complementary problem finds the exchanges that pay.
Solution around_current_plan(ColumnGeneration& generation, const Excerpt& excerpt, const Neighbourhood& neighbourhood) {
    std::vector<LegId> links(excerpt.instance().legs.size(), no_leg);
    for (const Column& column : neighbourhood.current) link_along(excerpt.to_local(column).pairing, links);
    const double noise = draw_noise(generation);
    return branch_and_price(
               generation, links, {.surrogates = false, .phases = PhaseRule::none},
               {.fixing_threshold = 0.7 / (1 + noise), .expected_gap = 1e-3, .root_rounds = 4, .noise = noise})
        .solution;
}

}  // namespace

Solution solve_neighbourhood(const Context& outer, const Neighbourhood& neighbourhood) {
    if (outer.must_stop()) return {};
    const Excerpt excerpt = excerpt_for(outer.instance, neighbourhood);
    InnerWorkforce workforce(excerpt.instance(), outer.workforce);
    const Context context{excerpt.instance(), workforce, outer.deadline, limits::horizon_days};
    MasterProblem master = master_for(excerpt, neighbourhood);
    ColumnGeneration generation(context, master, neighbourhood.seed);
    Solution solution = neighbourhood.method == NeighbourhoodMethod::aggregated
                            ? around_current_plan(generation, excerpt, neighbourhood)
                            : afresh(generation, neighbourhood.method);
    for (Column& column : solution) column = excerpt.to_whole(std::move(column));
    return solution;
}

}  // namespace crewpair
