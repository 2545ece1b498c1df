#include "methods/methods.hpp"

#include "master/partition.hpp"

namespace crewpair {
namespace {

Hints hints_along(const Plan& chains, const Instance& instance) {
    Hints hints{{}, std::vector<LegId>(instance.legs.size(), no_leg), std::nullopt};
    for (const Pairing& chain : chains) link_along(chain, hints.links);
    return hints;
}

}  // namespace

void run_method(Search& search, Dispatcher& dispatcher, const MethodSettings& settings, const ModelAdvice* advice) {
    // A resumed search must not repeat the random choices that it has made already.
    const std::uint64_t seed = settings.seed + scramble(search.resumes());
    const std::string& source = settings.clusters;
    if (settings.method == "auto") {
        const Instance& instance = search.context().instance;
        std::function<Hints()> predict;
        if (advice != nullptr) predict = [&] { return hints_from(*advice, instance); };
        if (source == "table") predict = [&] { return hints_along(settings.chains, instance); };
        return solve_auto(search, dispatcher, seed, {settings.width, settings.is_root_only}, predict);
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
    if (source == "plan" || source == "table") {
        Plan chains = settings.chains;
        if (source == "plan") {
            const RollingPosition& position = search.position().rolling;
            const Plan legal = position.window > 0 ? position.initial : to_plan(search.plan());
            chains.insert(chains.end(), legal.begin(), legal.end());
        }
        PlanClusters clusters(std::move(chains), settings.method == "dca");
        return solve_rolling(search, settings.rolling, &clusters, seed);
    }
    if (advice == nullptr) throw std::invalid_argument("the clusters '" + source + "' need a model");
    PredictedClusters clusters(*advice, source.ends_with("h2"), source.starts_with("adapt"));
    solve_rolling(search, settings.rolling, &clusters, seed);
}

}  // namespace crewpair
