#include "model/instance.hpp"

#include <algorithm>

#include "model/keyed_rules.hpp"

namespace crewpair {
namespace {

/// When a clock most likely changed, if it showed `old_offset` at `last_old` and another at `first_new`. The morning's
/// first crew reports on the new time, though no leg has shown that yet.
Minutes likely_change(Minutes last_old, Minutes first_new, Minutes old_offset) {
    constexpr Minutes usual_time = 2 * minutes_per_hour;
    // Some countries change theirs earlier in the night.
    constexpr Minutes most_earlier = 3 * minutes_per_hour;
    const Minutes latest = first_new + most_earlier;
    const Minutes usual = latest - AirportClock{old_offset - usual_time}.time_of_day(latest);
    return std::min(first_new, std::max(usual, last_old + 1));
}

}  // namespace

Cost Commitments::price_of(const Pairing& pairing) const {
    const auto starts_before = [](const Pairing& a, const Pairing& b) {
        return a.steps.front().code < b.steps.front().code;
    };
    const auto [first, last] = std::equal_range(published.begin(), published.end(), pairing, starts_before);
    return std::find(first, last, pairing) == last ? change_price : 0;
}

Instance Instance::with_legs(std::span<const LegId> kept) const {
    const auto of_kept = [&](const auto& by_leg) {
        std::remove_cvref_t<decltype(by_leg)> part;
        for (const LegId leg : kept) part.push_back(by_leg[leg]);
        return part;
    };
    // All members are bound, so one that is added and not copied stops the build.
    const auto& [all_legs, all_bases, usual_rules, own_rules, prices, trip_mix, house_rules, roads, crews, committed,
                 all_leg_names, airports, tails, fleets, fleet_families, airport_clocks, airport_longitudes] = *this;
    const auto& [own_house_rules, plan_limits, leg_columns, airport_columns] = house_rules;
    Instance part{of_kept(all_legs),
                  all_bases,
                  usual_rules,
                  own_rules,
                  prices,
                  trip_mix,
                  {own_house_rules, plan_limits, {}, airport_columns},
                  roads,
                  crews,
                  {},
                  {},
                  airports,
                  tails,
                  fleets,
                  fleet_families,
                  airport_clocks,
                  airport_longitudes};
    for (const std::vector<double>& column : leg_columns) part.house.leg_columns.push_back(of_kept(column));
    return part;
}

LegId Instance::first_leg_from(Minutes time) const {
    const auto found =
        std::partition_point(legs.begin(), legs.end(), [time](const Leg& leg) { return leg.departure < time; });
    return static_cast<LegId>(found - legs.begin());
}

const GroundTransfer* Instance::transfer(AirportId from, AirportId to) const {
    const auto found = std::partition_point(transfers.begin(), transfers.end(), [&](const GroundTransfer& other) {
        return std::pair(other.from, other.to) < std::pair(from, to);
    });
    return found != transfers.end() && found->from == from && found->to == to ? &*found : nullptr;
}

Minutes Instance::positioning_on(const Rules& under, const GroundTransfer& road) {
    // EASA's guidance takes a hotel to be within 30 minutes. The FAA's names no time, and the airports of one city lie
    // up to 90 apart.
    const double usual = under.regulation == Regulation::easa ? 30 : 90;
    return road.minutes > under.extra.number(local_transfer_key, usual) ? road.minutes : Minutes(0);
}

FleetId Instance::family_of(std::span<const Step> steps) const {
    const auto first = std::find_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); });
    return first == steps.end() ? any_fleet : family_of(first->leg());
}

Quota Instance::quota_at(int quota) const {
    using enum Quota::Kind;
    if (quota < first_mix_quota()) return {daily_crews, quota};
    if (quota < first_plan_limit()) return {trip_mix, quota - first_mix_quota()};
    return quota < quota_count() ? Quota{house_rule, quota - first_plan_limit()} : Quota{cut, quota - quota_count()};
}

double Instance::quota_limit(int quota) const {
    const auto [kind, item] = quota_at(quota);
    if (kind == Quota::Kind::daily_crews) return availability.crews[item];
    return kind == Quota::Kind::trip_mix ? mix[item].most : house.plan_limits[item].most;
}

bool Instance::is_hard(int quota) const {
    const auto [kind, item] = quota_at(quota);
    return kind == Quota::Kind::cut || (kind == Quota::Kind::house_rule && house.plan_limits[item].price == infinity);
}

Cost Instance::quota_price(int quota) const {
    if (is_hard(quota)) return largest_loss();
    const auto [kind, item] = quota_at(quota);
    if (kind == Quota::Kind::daily_crews) return costs.crew_excess;
    return kind == Quota::Kind::trip_mix ? costs.pairing_excess : house.plan_limits[item].price;
}

Cost Instance::largest_loss() const {
    const bool has_minimum =
        std::any_of(bases.begin(), bases.end(), [](const Base& base) { return base.credit_minimum > -infinity; });
    const Cost per_minute =
        has_minimum ? costs.base_penalty_steps * costs.base_shortfall_per_hour / minutes_per_hour : 0;
    return largest(&Rules::max_duties) * largest(&Rules::max_duty_legs) * costs.uncovered +
           per_minute * largest(&Rules::max_pairing_span);
}

std::optional<BaseId> Instance::base_at(AirportId airport, FleetId family) const {
    std::optional<BaseId> found;
    for (BaseId base = 0; base < base_count(); ++base) {
        if (bases[base].airport != airport) continue;
        if (bases[base].family == family) return base;
        if (bases[base].family == any_fleet || (family == any_fleet && !found)) found = base;
    }
    return found;
}

std::vector<AirportClock> clocks_shown_by_legs(const Instance& instance) {
    std::vector<std::vector<std::pair<Minutes, Minutes>>> shown(instance.airport_names.size());
    for (const Leg& leg : instance.legs) {
        shown[leg.origin].emplace_back(leg.departure, leg.departure_offset);
        shown[leg.destination].emplace_back(leg.arrival, leg.arrival_offset);
    }
    std::vector<AirportClock> clocks;
    for (auto& offsets : shown) {
        std::sort(offsets.begin(), offsets.end());
        AirportClock& clock = clocks.emplace_back(AirportClock{offsets.empty() ? Minutes(0) : offsets.front().second});
        for (std::size_t next = 1; next < offsets.size(); ++next) {
            const auto [last_old, old_offset] = offsets[next - 1];
            clock.set_offset(likely_change(last_old, offsets[next].first, old_offset), offsets[next].second);
        }
    }
    return clocks;
}

}  // namespace crewpair
