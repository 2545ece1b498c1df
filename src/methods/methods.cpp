#include "methods/methods.hpp"

namespace crewpair {

void run_method(Search& search, Dispatcher& dispatcher, const MethodSettings& settings, const ModelAdvice* advice) {
    // A resumed search must not repeat the random choices that it has made already.
    const std::uint64_t seed = settings.seed + scramble(search.resumes());
    const std::string& source = settings.clusters;
    if (settings.method == "auto") {
        if (advice == nullptr) return solve_auto(search, dispatcher, seed, settings.width);
        return solve_auto(search, dispatcher, seed, settings.width,
                          [&] { return hints_from(*advice, search.context().instance); });
    }
    if (settings.method == "rolling") return solve_rolling(search, settings.rolling, nullptr, seed);
    if (source == "relaxation") {
        RelaxationClusters clusters;
        return solve_rolling(search, settings.rolling, &clusters, seed);
    }
    if (search.position().pass == 0) {
        RollingSettings first = RollingSettings::plain();
        first.time_share = 0.5;
        const bool needs_plan = source == "plan" || !settings.rolling.crashes;
        if (needs_plan && !settings.has_initial_plan) solve_rolling(search, first, nullptr, seed);
        if (search.done()) return;
        search.begin_next_pass();
    }
    if (source == "plan") {
        const Position& position = search.position();
        PlanClusters clusters(position.rolling.window > 0 ? position.rolling.initial : to_plan(search.plan()),
                              settings.method == "dca");
        return solve_rolling(search, settings.rolling, &clusters, seed);
    }
    if (advice == nullptr) throw std::invalid_argument("the clusters '" + source + "' need a model");
    PredictedClusters clusters(*advice, source.ends_with("h2"), source.starts_with("adapt"));
    solve_rolling(search, settings.rolling, &clusters, seed);
}

}  // namespace crewpair
