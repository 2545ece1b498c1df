#include "methods/model_advice.hpp"

#include "master/master_problem.hpp"
#include "ml/chains.hpp"
#include "ml/samples/prices.hpp"

namespace crewpair {

Hints hints_from(const ModelAdvice& advice, const Instance& instance) {
    constexpr float least_confidence = 0.7F;
    const TrainedModel& model = advice.model;
    const Forecast forecast = advice.forecaster.forecast(0, instance.leg_count());
    ChainBuilder builder(instance, forecast, model.habits, std::vector<bool>(instance.legs.size(), true), -1);
    builder.start_pairings();
    Hints hints{builder.chains(), sure_links(instance, forecast, least_confidence), std::nullopt};
    if (model.prices.unit <= 0) return hints;
    Duals& prices = hints.prices.emplace(starting_duals(instance));
    for (LegId leg = 0; leg < forecast.end(); ++leg)
        prices.legs[leg] = price_of(instance, model.prices, leg, forecast.of(leg).price);
    for (BaseId base = 0; base < instance.base_count(); ++base) prices.bases[base] = base_price(instance, model, base);
    return hints;
}

}  // namespace crewpair
