#include "ml/evaluation.hpp"

#include <algorithm>

#include "ml/simple_rules.hpp"

namespace crewpair {

void Evaluation::add_network(const SolvedMonth& month, const Forecast& forecast, double abstain_percent) {
    std::vector<float> confidences;
    for (const Succession& truth : month.successions) {
        if (truth.next != no_leg) confidences.push_back(forecast.of(truth.leg).confidence);
    }
    const float threshold = abstention_threshold(std::move(confidences), abstain_percent);
    for (const Succession& truth : month.successions) {
        const Prediction& prediction = forecast.of(truth.leg);
        ++legs;
        layovers_right += static_cast<int>((prediction.layover > 0.5F) == truth.rests);
        starts_right += static_cast<int>((prediction.start > 0.5F) == truth.starts_pairing);
        if (truth.next == no_leg) continue;
        const bool is_right = prediction.next_leg() == truth.next;
        const bool answers = prediction.confidence >= threshold;
        ++connections;
        among_candidates +=
            static_cast<int>(std::count(prediction.candidates.begin(), prediction.candidates.end(), truth.next));
        right += static_cast<int>(is_right);
        assigned += static_cast<int>(prediction.assigned >= 0);
        assigned_right += static_cast<int>(prediction.assigned_leg() == truth.next);
        answered += static_cast<int>(answers);
        answered_right += static_cast<int>(answers && is_right);
    }
}

void Evaluation::add_simple_rules(const SolvedMonth& month, const TrainedModel& model) {
    const SimpleRules rules(month.instance, model);
    for (const Succession& truth : month.successions) {
        if (truth.next == no_leg) continue;
        first_departure_right += static_cast<int>(rules.first_departure(truth.leg) == truth.next);
        same_aircraft_right += static_cast<int>(rules.same_aircraft(truth.leg) == truth.next);
        last_month_right += static_cast<int>(rules.as_last_month(truth.leg) == truth.next);
    }
}

Forecast forecast_for(const SolvedMonth& month, Forecaster& forecaster) {
    if (month.successions.empty()) return {};
    const auto [first, last] = std::minmax_element(month.successions.begin(), month.successions.end(),
                                                   [](const auto& a, const auto& b) { return a.leg < b.leg; });
    return forecaster.forecast(first->leg, last->leg + 1);
}

}  // namespace crewpair
