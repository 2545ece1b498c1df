#include "methods/rolling/window_solver.hpp"

#include "master/wire_forms.hpp"
#include "method_parts/annealing.hpp"
#include "method_parts/reoptimise.hpp"
#include "methods/rolling/crash.hpp"
#include "methods/rolling/large_window.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// A window that begins with the month's duals and columns.
struct WindowTuning {
    int crash_rounds = 3;
    /// Above this, it is annealed. Branching 3,000 legs would take ten times as long, or more.
    int most_rows_branched = 1000;
};
CREWPAIR_TUNING(WindowTuning, window_tuning, crash_rounds, most_rows_branched);

class WindowSolver {
public:
    WindowSolver(Subproblem& problem, const Excerpt& excerpt, const WindowOrder& order)
        : problem_(problem), excerpt_(excerpt), order_(order) {}

    Solution run(WindowRecord& record) {
        const Stopwatch watch;
        const Instance& instance = excerpt_.instance();
        ColumnGeneration& generation = problem_.generation;
        Workforce& workforce = generation.context.workforce;
        generation.sweep = Sweep::sampled_for_each_leg;
        problem_.solve();
        problem_.converge({.level = generation.fine_level(), .rounds = window_tuning.crash_rounds});
        const double crash_seconds = watch.seconds();

        // On a copy, as annealing needs the smooth duals and the many columns that the simplex method gives up.
        MasterProblem exact = problem_.master;
        exact.collect();
        const bool anneals = exact.row_count() > window_tuning.most_rows_branched;
        BranchingResult result;
        workforce.lead([&] { result = by_simplex(exact, anneals); });
        if (anneals) {
            const Team& team = workforce.peers();
            const auto flows = decode<std::vector<Arc>>(team.broadcast(encode(flows_of(exact))));
            result.nodes = 1 + anneal_around_plan(problem_, agreement_with({instance.leg_count(), flows})).steps;
            result.solution = std::move(problem_.fixed);
        }
        const std::vector<LegId>& legs = order_.part.legs;
        record = {.begin = instance.legs[excerpt_.local(legs.front())].departure,
                  .end = instance.legs[excerpt_.local(legs.back())].departure,
                  .root_lp = result.root_lp,
                  .root_seconds = crash_seconds + result.root_seconds,
                  .fractional_variables = result.root_fractional,
                  .nodes = result.nodes,
                  .best_lp = result.best_lp,
                  .integer_cost = integer_cost(anneals ? problem_.master : exact, result.solution),
                  .seconds = watch.seconds(),
                  .rows = static_cast<int>(legs.size()),
                  .aggregated_rows = result.root_clusters};
        return std::move(result.solution);
    }

private:
    [[nodiscard]] std::vector<LegId> proposed_links() const {
        const std::vector<LegId>& legs = order_.part.legs;
        std::vector<LegId> links(excerpt_.instance().legs.size(), no_leg);
        for (std::size_t i = 0; i < legs.size(); ++i) {
            if (std::ranges::binary_search(legs, order_.proposed[i]))
                links[excerpt_.local(legs[i])] = excerpt_.local(order_.proposed[i]);
        }
        return links;
    }

    BranchingResult by_simplex(MasterProblem& master, bool stops_at_root) {
        ColumnGeneration generation(problem_.generation.context, master, order_.part.seed);
        generation.sweep = Sweep::sampled_for_each_leg;
        thin_for_simplex(master);
        const std::vector<LegId> links = reconcile_links(master, proposed_links());
        const AggregationSettings aggregation{
            .surrogates = order_.surrogates, .phases = order_.phases, .fractional_share = order_.fractional_share};
        if (stops_at_root) return solve_large_root(generation, links, aggregation);
        return branch_and_price(generation, links, aggregation, {.retrospective = order_.retrospective});
    }

    [[nodiscard]] std::vector<Arc> agreement_with(const ArcTable& flows) const {
        std::vector<Arc> arcs = local_agreement(excerpt_, order_.part);
        for (auto& [from, to, flow] : arcs) flow = static_cast<float>(flows.between(from, to));
        return arcs;
    }

    Subproblem& problem_;
    const Excerpt& excerpt_;
    const WindowOrder& order_;
};

}  // namespace

WindowAnswer solve_window(const Context& context, const WindowOrder& order) {
    WindowAnswer answer;
    answer.alternative = solve_neighbourhood(context, order.part, [&](Subproblem& problem, const Excerpt& excerpt) {
        return WindowSolver(problem, excerpt, order).run(answer.record);
    });
    answer.is_whole = !context.must_stop();
    return answer;
}

}  // namespace crewpair
