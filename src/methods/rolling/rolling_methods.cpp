#include "methods/rolling/rolling_methods.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "method_parts/coverage.hpp"
#include "method_parts/rounding.hpp"
#include "method_parts/subproblem.hpp"
#include "methods/rolling/completion.hpp"
#include "methods/rolling/crash.hpp"
#include "methods/rolling/horizon.hpp"
#include "methods/rolling/large_window.hpp"

namespace crewpair {
namespace {

/// How long the completion of a plan may take once the time is up: this share of the limit, or so many seconds.
constexpr double grace_share = 0.25;
constexpr double least_grace_seconds = 0.5;

class RollingMethod {
public:
    RollingMethod(Search& search, const RollingSettings& settings, ClusterSource* clusters, std::uint64_t seed)
        : search_(search),
          instance_(search.context().instance),
          settings_(settings),
          clusters_(clusters),
          random_(seed),
          initial_(to_plan(search.plan())),
          duals_(starting_duals(instance_)),
          allowance_(settings.time_share * search.context().deadline.seconds_left()),
          horizon_(search.context().appraiser(), in_minutes(settings.window_days), in_minutes(settings.overlap_days)) {
        const Position& from = search.position();
        if (from.rolling.window == 0) return;
        number_ = from.rolling.window;
        initial_ = from.rolling.initial;
        horizon_.restore(from.rolling);
        root_ = from.master;
        partition_ = from.rolling.partition;
        if (!root_.empty()) duals_ = root_.duals;
        if (partition_.empty()) root_ = {};
    }

    void run() {
        bool has_shed = false;
        while (!horizon_.finished() && !search_.done()) {
            search_.enter(fmt::format("window {}/{}", number_, number_ + horizon_.windows_left() - 1));
            const Solution solution = solve_window();
            // After a signal the window is left for the resumed run, which will have the time for it.
            if (stop_requested) return;
            horizon_.advance(solution);
            ++number_;
            root_ = {};
            partition_.clear();
            Solution plan = horizon_.plan();
            const std::size_t planned = plan.size();
            // Branching takes a hard limit for a dear one, and may end a little above it.
            shed_excess(instance_, plan);
            has_shed = plan.size() < planned;
            if (total_cost(instance_, plan) <= search_.progress().cost) search_.replace(std::move(plan));
        }
        if (!stop_requested && (has_shed || search_.hurried() || !horizon_.finished())) complete();
    }

    void describe(Position& position) const {
        position.rolling.window = number_;
        position.rolling.initial = initial_;
        horizon_.describe(position.rolling);
        position.master = root_;
        if (root_.empty()) position.master = {horizon_.scope().legs, {}, {}, duals_, 0};
        position.rolling.partition = partition_;
    }

private:
    static Minutes in_minutes(double days) { return static_cast<Minutes>(std::lround(days * minutes_per_day)); }

    /// A plan with whole days missing is of no use, so this goes on for a little even if the time is up.
    void complete() {
        if (search_.progress().uncovered_legs == 0) return;
        search_.enter("complete");
        const Context& usual = search_.context();
        const Deadline grace(
            std::max({usual.deadline.seconds_left(), least_grace_seconds, grace_share * search_.limits().seconds}));
        Solution plan = search_.plan();
        complete_plan({instance_, usual.workforce, grace, usual.days_per_task}, plan, random_.next());
        search_.offer(std::move(plan));
    }

    MasterProblem pose_window() {
        Scope scope = horizon_.scope();
        // Lookahead legs have no rows, so any number of crews can count on the best of them. A price well under the
        // usual keeps pairings from staying out for that.
        const Cost pay = instance_.costs.pay_per_hour / minutes_per_hour;
        const Cost lookahead_rate = pay + 0.45 * (usual_dual_rate(instance_) - pay);
        for (LegId leg = 0; leg < instance_.leg_count(); ++leg) {
            if (scope.legs[leg] == LegState::lookahead)
                duals_.legs[leg] = std::min(instance_.penalty(leg), lookahead_rate * instance_.legs[leg].duration());
        }
        // The handover's dual stands for the whole beginning of its pairing.
        for (const Pairing& pairing : scope.under_way) {
            for (const Step step : pairing.steps) {
                if (!step.operated() || step == pairing.steps.back()) continue;
                duals_.legs[pairing.steps.back().leg()] += std::exchange(duals_.legs[step.leg()], 0);
            }
        }
        MasterProblem master(instance_, std::move(scope), duals_);
        const auto add_all = [&](const Plan& plan) {
            for (const Pairing& pairing : plan) {
                if (const auto column = horizon_.fit(master.scope, pairing)) master.add({*column});
            }
        };
        add_all(horizon_.pending());
        add_all(initial_);
        return master;
    }

    std::vector<LegId> first_clusters(ColumnGeneration& generation) {
        if (!root_.empty()) return partition_;
        if (clusters_ == nullptr || generation.master.row_count() == 0) return {};
        if (settings_.crashes) crash_root(generation);
        const std::vector<LegId> proposed = clusters_->links(generation.master, horizon_.pending());
        return settings_.crashes ? reconcile_links(generation.master, proposed) : proposed;
    }

    /// A snapshot holds the window's root as far as it is solved, so a resumed run does the branching again.
    BranchingResult branch(ColumnGeneration& generation, const std::vector<LegId>& links) {
        const int rows = generation.master.row_count();
        AggregationSettings aggregation = settings_.aggregation;
        aggregation.on_round = [&](const Partition& partition) {
            if (generation.master.row_count() == rows) {
                root_ = MasterState::of(generation.master);
                partition_ = partition.links();
            }
            search_.observer().advanced(search_.progress());
        };
        if (settings_.crashes && rows > most_rows_branched_by_simplex)
            return solve_large_window(generation, links, aggregation);
        return branch_and_price(generation, links, aggregation, settings_.branching);
    }

    Solution solve_window() {
        const Stopwatch watch;
        MasterProblem master = pose_window();
        if (master.row_count() == 0) return {};
        WindowRecord record{
            .number = number_, .begin = horizon_.begin(), .end = horizon_.end(), .rows = master.row_count()};
        const double seconds = allowance_.seconds_left() / horizon_.windows_left();
        const Deadline simplex_deadline(0.75 * seconds);
        const Context context{instance_, search_.context().workforce, simplex_deadline,
                              search_.context().days_per_task};
        ColumnGeneration generation(context, master, random_.next());
        generation.sweep = Sweep::sampled_for_each_leg;
        if (!root_.empty()) root_.restore(search_.context().appraiser(), master);
        for (int round = 0; round < 2; ++round) generation.price(PricingLevel::quick);
        Cost penalty = 0;
        for (const LegId leg : close_uncoverable_legs(generation)) penalty += instance_.penalty(leg);
        const std::vector<LegId> links = first_clusters(generation);
        const double preparation = watch.seconds();

        BranchingResult result = branch(generation, links);
        if (!stop_requested && master.row_count() > 0 && (context.must_stop() || result.failed)) {
            finish_in_haste(master, seconds - watch.seconds(), result.solution);
        }
        if (stop_requested) return {};
        duals_ = master.duals;
        record.root_lp = result.root_lp + penalty;
        record.root_seconds = preparation + result.root_seconds;
        record.fractional_variables = result.root_fractional;
        record.nodes = result.nodes;
        record.best_lp = result.best_lp + penalty;
        record.integer_cost = integer_cost(master, result.solution) + penalty;
        record.seconds = watch.seconds();
        record.aggregated_rows = result.root_clusters;
        search_.observer().finished_window(record);
        return std::move(result.solution);
    }

    /// The simplex method has used up the window's time, so a first-order dive covers the rows that are left.
    void finish_in_haste(MasterProblem& master, double seconds, Solution& solution) {
        search_.note_hurry();
        Subproblem rest({search_.context(), master, random_.next()});
        const Deadline relaxing(seconds / 3);
        rest.converge({.rounds = 20, .goes_on = [&](double /*share_done*/) { return !relaxing.passed(); }});
        rest.make_whole({.share = 0.08, .seconds = seconds / 2});
        solution.insert(solution.end(), rest.fixed.begin(), rest.fixed.end());
        const std::size_t fixed = solution.size();
        complete_greedily(search_.context().appraiser(), master, solution);
        for (std::size_t i = fixed; i < solution.size(); ++i) master.fix(solution[i]);
        master.scope_changed();
    }

    Search& search_;
    const Instance& instance_;
    const RollingSettings& settings_;
    ClusterSource* clusters_;
    Random random_;
    Plan initial_;
    Duals duals_;
    Deadline allowance_;
    Horizon horizon_;
    int number_ = 1;
    /// Of the current window; both are empty until its first round.
    MasterState root_;
    std::vector<LegId> partition_;
};

}  // namespace

RollingSettings RollingSettings::dca() {
    RollingSettings settings;
    settings.crashes = true;
    return settings;
}

RollingSettings RollingSettings::baseline() {
    RollingSettings settings;
    settings.aggregation.surrogates = false;
    settings.aggregation.phases = PhaseRule::fixed;
    settings.branching.retrospective = false;
    return settings;
}

RollingSettings RollingSettings::plain() {
    RollingSettings settings = baseline();
    settings.window_days = 2;
    settings.overlap_days = 1;
    settings.aggregation.aggregate = false;
    settings.aggregation.phases = PhaseRule::none;
    return settings;
}

void solve_rolling(Search& search, const RollingSettings& settings, ClusterSource* clusters, std::uint64_t seed) {
    RollingMethod method(search, settings, clusters, seed);
    search.follow([&] { method.run(); }, [&](Position& position) { method.describe(position); });
}

}  // namespace crewpair
