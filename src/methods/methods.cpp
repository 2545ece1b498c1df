#include "methods/methods.hpp"

#include "master/partition.hpp"
#include "methods/rolling/side_by_side.hpp"

namespace crewpair {
namespace {

Hints hints_along(const Plan& chains, const Instance& instance) {
    Hints hints{{}, std::vector<LegId>(instance.legs.size(), no_leg), std::nullopt};
    for (const Pairing& chain : chains) link_along(chain, hints.links);
    return hints;
}

/// The pairings of the best plan, as it is when they are asked for.
class CurrentPlanClusters final : public ClusterSource {
public:
    explicit CurrentPlanClusters(const Search& search) : search_(search) {}
    [[nodiscard]] std::vector<LegId> links(const MasterProblem& master, const Plan& /*previous*/) override {
        return hints_along(to_plan(search_.plan()), master.instance()).links;
    }

private:
    const Search& search_;
};

std::unique_ptr<ClusterSource> clusters_for(const Search& search, const MethodSettings& settings,
                                            const ModelAdvice* advice, bool is_side_by_side) {
    const std::string& source = settings.clusters;
    if (source == "relaxation") return std::make_unique<RelaxationClusters>();
    if (settings.has_predicted_clusters()) {
        if (advice == nullptr) throw std::invalid_argument("the clusters '" + source + "' need a model");
        return std::make_unique<PredictedClusters>(*advice, source.ends_with("h2"), source.starts_with("adapt"));
    }
    if (source == "plan" && is_side_by_side && !settings.has_initial_plan)
        return std::make_unique<CurrentPlanClusters>(search);
    Plan chains = settings.chains;
    if (source == "plan" && !is_side_by_side) {
        const RollingPosition& position = search.position().rolling;
        const Plan legal = position.window > 0 ? position.initial : to_plan(search.plan());
        chains.insert(chains.end(), legal.begin(), legal.end());
    }
    return std::make_unique<PlanClusters>(std::move(chains), settings.method == "dca");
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
    // A run that has begun to roll, as all of release 0.2 did, goes on so.
    const bool has_rolled = search.position().pass > 0 || search.position().rolling.window > 0;
    if (settings.rolling.is_side_by_side && !has_rolled) {
        const auto clusters = clusters_for(search, settings, advice, true);
        return solve_side_by_side(search, dispatcher, settings.rolling, *clusters, seed, settings.width);
    }
    if (source != "relaxation" && search.position().pass == 0) {
        RollingSettings first = RollingSettings::plain();
        first.time_share = 0.5;
        const bool needs_plan = source == "plan" || !settings.rolling.crashes;
        if (needs_plan && !settings.has_initial_plan) solve_rolling(search, first, nullptr, seed);
        if (search.done()) return;
        search.begin_next_pass();
    }
    solve_rolling(search, settings.rolling, clusters_for(search, settings, advice, false).get(), seed);
}

}  // namespace crewpair
