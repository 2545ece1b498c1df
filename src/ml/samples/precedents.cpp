#include "ml/samples/precedents.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crewpair {

float relevance(const PastConnection& past, const Leg& leg) {
    constexpr float same_weekday = 3;
    // Training hides the nearest days, so they must not count for more than it has seen.
    constexpr int nearest_days = 4;
    const int days = std::abs(past.departure / minutes_per_day - leg.local_day());
    return (days % 7 == 0 ? same_weekday : 1) / static_cast<float>(std::max(days, nearest_days));
}

float agreement(std::span<const float> one, std::span<const float> other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0F);
}

PrecedentTable::PrecedentTable(const Instance& instance, const Habits& habits, const History& history)
    : base_count_(instance.bases.size()),
      precedents_(instance.legs.size()),
      bases_(instance.legs.size() * base_count_) {
    std::map<std::int32_t, BaseId> base_at;
    for (BaseId base = 0; base < instance.base_count(); ++base)
        base_at.emplace(history.known_as(instance.bases[base].airport), base);
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        if (instance.legs[leg].cover == Cover::deadhead_only) continue;
        const std::vector<const PastConnection*> alike = history.like(leg);
        float total = 0;
        for (const PastConnection* past : alike) total += relevance(*past, instance.legs[leg]);
        Precedents& own = precedents_[leg];
        own.count = static_cast<int>(alike.size());
        for (const PastConnection* past : alike) {
            const float share = relevance(*past, instance.legs[leg]) / total;
            own.started += past->started != 0 ? share : 0;
            own.began_duty += past->duty_before == 0 ? share : 0;
            own.ended += past->destination < 0 ? share : 0;
            own.rested += past->gap >= habits.shortest_layover ? share : 0;
            own.situation.away_before += share * static_cast<float>(past->away_before);
            own.situation.duty_before += share * static_cast<float>(past->duty_before);
            own.situation.away_after += share * static_cast<float>(past->away_after);
            own.situation.duty_after += share * static_cast<float>(past->duty_after);
            own.price += share * past->price;
            own.price_spread += share * past->price * past->price;
            if (const auto base = base_at.find(past->base); base != base_at.end())
                bases_[leg * base_count_ + base->second] += share;
        }
        own.price_spread = std::sqrt(std::max(0.0F, own.price_spread - own.price * own.price));
    }
}

}  // namespace crewpair
