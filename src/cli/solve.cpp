#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/commands.hpp"
#include "cli/run_folder.hpp"
#include "cli/solve_options.hpp"
#include "io/atomic_file.hpp"
#include "io/plan_file.hpp"
#include "parallel/rank_workforce.hpp"
#include "pricing/appraisal.hpp"
#include "solve/auto_method.hpp"

namespace crewpair {
namespace {

/// The pairings of a plan that are legal and do not clash with an earlier one.
Solution usable_part(const Instance& instance, const WrittenPlan& written) {
    const Checker checker(instance);
    std::vector<bool> operated(instance.legs.size());
    Solution solution;
    for (const WrittenPairing& named : written) {
        Verdict verdict;
        Pairing pairing = checker.resolve(named, verdict.violations);
        if (verdict.violations.empty()) checker.judge(named.name, pairing, verdict);
        const auto& steps = pairing.steps;
        const auto operates = [](Step step) { return step.operated(); };
        const auto clashes = [&](Step step) { return step.operated() && operated[step.leg()]; };
        if (!verdict.violations.empty() || std::none_of(steps.begin(), steps.end(), operates) ||
            std::any_of(steps.begin(), steps.end(), clashes))
            continue;
        for (const Step step : steps) operated[step.leg()] = operated[step.leg()] || step.operated();
        solution.push_back(appraise_legal(instance, std::move(pairing)));
    }
    return solution;
}

void run_method(const SolveOptions& options, Search& search) {
    if (options.method == "auto") return solve_auto(search, options.seed);
    if (options.method == "rolling") return solve_rolling(search, options.rolling, nullptr, options.seed);
    if (options.clusters == "relaxation") {
        RelaxationClusters clusters;
        return solve_rolling(search, options.rolling, &clusters, options.seed);
    }
    if (!options.initial) {
        RollingSettings first = RollingSettings::plain();
        first.time_share = 0.5;
        solve_rolling(search, first, nullptr, options.seed);
    }
    PlanClusters clusters(to_plan(search.plan()), options.method == "dca");
    solve_rolling(search, options.rolling, &clusters, options.seed);
}

/// The limit covers the whole process, so the search leaves time for a last rounding, the files, and the launcher.
double seconds_for_search(double time_limit, const Instance& instance) {
    return time_limit - std::min(time_limit / 4, 0.8 + 3e-5 * instance.leg_count());
}

}  // namespace

int run_solve(const Invocation& invocation) {
    const auto options = parse_solve_options(invocation.arguments);
    if (!options) return exit_code::success;
    const Instance instance = read_instance(options->source);
    const WrittenPlan initial = options->initial ? read_plan(*options->initial) : WrittenPlan();
    prepare_output_folder(options->out);

    World& world = invocation.world;
    const std::unique_ptr<Workforce> ranks =
        world.size() > 1 ? std::make_unique<RankWorkforce>(world, instance) : std::make_unique<SoloWorkforce>(instance);
    TimedWorkforce workforce(*ranks);
    RunFacts facts;
    facts.method = options->method;
    facts.seed = options->seed;
    facts.ranks = world.size();
    RunFolder folder(options->out, instance, facts, workforce.seconds());
    const Limits limits{options->limits.gap_percent, seconds_for_search(options->limits.seconds, instance)};
    Search search(instance, workforce, limits, invocation.clock, folder);
    search.context().days_per_task = options->days_per_task;

    if (options->initial) {
        const Solution usable = usable_part(instance, initial);
        folder.say(fmt::format("{}: {} of its {} pairings are legal and are used", options->initial->string(),
                               usable.size(), initial.size()));
        search.enter("initial");
        search.offer(usable);
    }
    run_method(*options, search);
    folder.finish(search, stop_reason(limits, search.progress()).value_or(StopReason::converged));
    return exit_code::success;
}

}  // namespace crewpair
