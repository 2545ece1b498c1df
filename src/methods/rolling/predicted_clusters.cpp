#include "methods/rolling/predicted_clusters.hpp"

#include "master/partition.hpp"
#include "ml/chains.hpp"

namespace crewpair {

std::vector<LegId> PredictedClusters::links(const MasterProblem& master, const Plan& previous) {
    const Instance& instance = master.instance();
    if (adapts_) return chain_up(instance, master.scope, previous);
    if (month_links_.empty()) month_links_ = chain_up(instance, Scope::whole(instance), {});
    return month_links_;
}

std::vector<LegId> PredictedClusters::chain_up(const Instance& instance, const Scope& scope,
                                               const Plan& previous) const {
    std::vector<bool> is_free(scope.legs.size());
    LegId first = instance.leg_count();
    LegId end = 0;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        is_free[leg] = is_operable(scope.legs[leg]);
        if (scope.legs[leg] == LegState::closed) continue;
        first = std::min(first, leg);
        end = leg + 1;
    }
    const Forecast forecast = advice_.forecaster.forecast(first, end);
    const float least_confidence = abstains_ ? abstention_threshold(forecast, advice_.abstain_percent) : -1;
    ChainBuilder builder(instance, forecast, advice_.model.habits, std::move(is_free), least_confidence);
    builder.adopt(previous);
    builder.start_pairings();
    std::vector<LegId> links(scope.legs.size(), no_leg);
    for (const Pairing& chain : builder.chains()) link_along(chain, links);
    return links;
}

}  // namespace crewpair
