#include "ml/samples/prices.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

/// A few legs cost many times the usual, for reasons of their own date.
constexpr double largest_score = 6;

double median(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

double worth_of_a_minute(const SolvedMonth& month) {
    std::vector<double> rates;
    for (const Succession& flown : month.successions)
        rates.push_back(month.leg_prices[flown.leg] / month.instance.legs[flown.leg].duration());
    return median(std::move(rates));
}

}  // namespace

PriceScale fit_price_scale(std::span<const SolvedMonth* const> months) {
    const auto priced = std::find_if(months.rbegin(), months.rend(), [](const SolvedMonth* month) {
        return !month->leg_prices.empty() && !month->successions.empty();
    });
    if (priced == months.rend()) return {};
    const SolvedMonth& month = **priced;
    const Cost per_minute = worth_of_a_minute(month);
    std::vector<double> deviations;
    for (const Succession& flown : month.successions)
        deviations.push_back(
            std::abs(month.leg_prices[flown.leg] - per_minute * month.instance.legs[flown.leg].duration()));
    return {median(std::move(deviations)), per_minute, month.instance.costs.pay_per_hour};
}

std::optional<float> price_score(const SolvedMonth& month, const PriceScale& scale, LegId leg) {
    if (month.leg_prices.empty() || scale.unit <= 0) return std::nullopt;
    const Cost price = month.leg_prices[leg] / exchange_rate(month.instance, scale);
    const Cost premium = price - scale.per_minute * month.instance.legs[leg].duration();
    return static_cast<float>(std::clamp(premium / scale.unit, -largest_score, largest_score));
}

Cost price_of(const Instance& instance, const PriceScale& scale, LegId leg, float score) {
    return exchange_rate(instance, scale) * (scale.per_minute * instance.legs[leg].duration() + scale.unit * score);
}

Cost base_price(const Instance& instance, const TrainedModel& model, BaseId base) {
    const auto airport = std::ranges::find(model.airports, instance.airport_names[instance.bases[base].airport]);
    const auto position = static_cast<std::size_t>(airport - model.airports.begin());
    return position < model.base_prices.size() ? exchange_rate(instance, model.prices) * model.base_prices[position]
                                               : 0;
}

double exchange_rate(const Instance& instance, const PriceScale& scale) {
    const Cost pay = instance.costs.pay_per_hour;
    return pay > 0 && scale.pay_per_hour > 0 ? pay / scale.pay_per_hour : 1;
}

}  // namespace crewpair
