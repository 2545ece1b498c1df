#include "method_parts/reoptimise.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/branching.hpp"
#include "method_parts/excerpt.hpp"
#include "method_parts/focus.hpp"
#include "method_parts/subproblem.hpp"
#include "model/limits.hpp"
#include "platform/tuning.hpp"
#include "teamwork/wire.hpp"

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
    /// In overhead_scale. The duals that it is given are nearly right, so they may move freely.
    double proximal_step = 2;
    double odds_of_straying = 0.25;
    /// A dive's steps fix between this share of the rows and twice as many.
    double least_share = 0.04;
    int annealing_rounds = 36;
    /// Annealing keeps a connection whose flow in the month's LP is above this, give or take the scatter. It is drawn
    /// to the others by so many overhead_scale for each unit of that flow, times a factor within the spread.
    double kept_flow = 0.85;
    double kept_scatter = 0.1;
    double loyalty = 0.08;
    double loyalty_spread = 1.5;
    /// In overhead_scale: how far below zero a column must price to be of use to the month.
    double discovery = 0.01;
};
CREWPAIR_TUNING(NeighbourhoodTuning, reoptimising, deadheads_per_leg, most_rows_straying, root_rounds, proximal_step,
                odds_of_straying, least_share, annealing_rounds, kept_flow, kept_scatter, loyalty, loyalty_spread,
                discovery);

Excerpt excerpt_for(const Instance& instance, const Neighbourhood& neighbourhood) {
    std::vector<LegId> legs = neighbourhood.legs;
    std::sort(legs.begin(), legs.end());
    Random random(~neighbourhood.seed);
    const std::vector<LegId> sample =
        likely_deadheads(instance, legs, reoptimising.deadheads_per_leg * static_cast<double>(legs.size()), random);
    legs.insert(legs.end(), sample.begin(), sample.end());
    legs.insert(legs.end(), neighbourhood.deadheads.begin(), neighbourhood.deadheads.end());
    const auto add_deadheads = [&](std::span<const Step> steps) {
        for (const Step step : steps) {
            if (!step.operated()) legs.push_back(step.leg());
        }
    };
    for (const Column& column : neighbourhood.current) add_deadheads(column.pairing.steps);
    for (int column = 0; column < neighbourhood.known.size(); ++column)
        add_deadheads(neighbourhood.known.steps(column));
    return {instance, std::move(legs)};
}

MasterProblem master_for(const Excerpt& excerpt, const Neighbourhood& neighbourhood) {
    MasterProblem master =
        excerpt.master_for(neighbourhood.legs, neighbourhood.room,
                           {{}, neighbourhood.base_duals, neighbourhood.quota_duals}, neighbourhood.known);
    for (std::size_t i = 0; i < neighbourhood.legs.size(); ++i)
        master.duals.legs[excerpt.local(neighbourhood.legs[i])] = neighbourhood.leg_duals[i];
    for (const Column& column : neighbourhood.current) master.pool.add(excerpt.to_local(column));
    master.proximal_steps.set_least_step(reoptimising.proximal_step);
    return master;
}

/// Small neighbourhoods come up again and again, so some of their dives stray far from the LP.
double draw_noise(ColumnGeneration& generation) {
    const bool strays = generation.master.row_count() < reoptimising.most_rows_straying &&
                        generation.random.chance(reoptimising.odds_of_straying);
    return strays ? 3 * generation.random.unit() : 0.15;
}

Solution afresh(Subproblem& problem) {
    ColumnGeneration& generation = problem.generation;
    const double share = reoptimising.least_share * (1 + generation.random.unit());
    const double noise = draw_noise(generation);
    problem.solve();
    problem.converge({.level = generation.fine_level(), .rounds = reoptimising.root_rounds});
    problem.make_whole({.share = share, .noise = noise, .must_cover = false});
    return std::move(problem.fixed);
}

/// With the current pairings as clusters, the complementary problem finds the exchanges that pay.
Solution around_current_plan(ColumnGeneration& generation, const Excerpt& excerpt, const Neighbourhood& neighbourhood) {
    generation.master.collect();
    std::vector<LegId> links(excerpt.instance().legs.size(), no_leg);
    for (const Column& column : neighbourhood.current) link_along(excerpt.to_local(column).pairing, links);
    const double noise = draw_noise(generation);
    BranchingResult result;
    generation.context.workforce.lead([&] {
        result = branch_and_price(
            generation, links, {.surrogates = false, .phases = PhaseRule::none},
            {.fixing_threshold = 0.7 / (1 + noise), .expected_gap = 1e-3, .root_rounds = 4, .noise = noise});
    });
    return std::move(result.solution);
}

/// For the leader, in an order that does not depend on who has found which.
std::vector<Column> gather_discoveries(const Team& team, const Excerpt& excerpt, const ColumnPool& own) {
    std::map<std::uint64_t, Column> by_fingerprint;
    for (std::string& parcel : team.gather(encode(own))) {
        const auto found = decode<ColumnPool>(std::move(parcel));
        for (int column = 0; column < found.size(); ++column)
            by_fingerprint.try_emplace(found[column].fingerprint, excerpt.to_whole(found.column(column)));
    }
    std::vector<Column> columns;
    columns.reserve(by_fingerprint.size());
    for (auto& [fingerprint, column] : by_fingerprint) columns.push_back(std::move(column));
    return columns;
}

}  // namespace

std::vector<Arc> local_agreement(const Excerpt& excerpt, const Neighbourhood& neighbourhood) {
    std::vector<Arc> arcs = neighbourhood.agreement;
    for (Arc& arc : arcs) arc = {excerpt.to_local(arc.from), excerpt.to_local(arc.to), arc.amount};
    return arcs;
}

/// The paper's aggregation: what the plan and the LP agree on is not worth a second look.
DiveEffort anneal_around_plan(Subproblem& problem, const std::vector<Arc>& agreement) {
    Random& random = problem.generation.random;
    const auto either_way = [&] { return 2 * random.unit() - 1; };
    const Cost loyalty = reoptimising.loyalty * overhead_scale(problem.master.instance()) *
                         std::pow(reoptimising.loyalty_spread, either_way());
    DiveSettings settings{.rounds = reoptimising.annealing_rounds, .must_cover = false};
    std::vector<LegId> kept(problem.master.instance().legs.size(), no_leg);
    for (const auto& [from, to, flow] : agreement) {
        if (from.operated() && to.operated() &&
            flow > reoptimising.kept_flow + reoptimising.kept_scatter * either_way()) {
            kept[from.leg()] = to.leg();
        } else if (flow > 0) {
            settings.loyalty.push_back({from, to, static_cast<float>(loyalty * flow)});
        }
    }
    problem.master.contract(std::move(kept));
    problem.generation.sweep = Sweep::sampled_for_each_leg;
    return problem.make_whole(settings);
}

Alternative solve_neighbourhood(const Context& context, const Neighbourhood& neighbourhood) {
    return solve_neighbourhood(context, neighbourhood, [&](Subproblem& problem, const Excerpt& excerpt) {
        if (neighbourhood.method == NeighbourhoodMethod::dive) return afresh(problem);
        if (neighbourhood.method == NeighbourhoodMethod::aggregated)
            return around_current_plan(problem.generation, excerpt, neighbourhood);
        anneal_around_plan(problem, local_agreement(excerpt, neighbourhood));
        return std::move(problem.fixed);
    });
}

Alternative solve_neighbourhood(const Context& outer, const Neighbourhood& neighbourhood,
                                const std::function<Solution(Subproblem&, const Excerpt&)>& method) {
    if (outer.must_stop()) return {};
    const Excerpt excerpt = excerpt_for(outer.instance, neighbourhood);
    Workforce workforce = outer.workforce.working_on(excerpt.instance());
    const Context context{excerpt.instance(), workforce, outer.deadline, limits::horizon_days};
    MasterProblem master = master_for(excerpt, neighbourhood);
    const Duals given = master.duals;
    Subproblem problem({context, master, neighbourhood.seed});
    Alternative alternative;
    ColumnPool discoveries;
    problem.generation.on_found = [&](const Column& column) {
        if (given.reduced_cost(column) < -reoptimising.discovery * overhead_scale(outer.instance))
            discoveries.add(column);
    };
    work_as_team(workforce, master, [&] { alternative.pairings = method(problem, excerpt); });
    for (Column& column : alternative.pairings) column = excerpt.to_whole(std::move(column));
    alternative.discoveries = gather_discoveries(workforce.peers(), excerpt, discoveries);
    alternative.work = problem.generation.work;
    return alternative;
}

}  // namespace crewpair
