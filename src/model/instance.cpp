#include "model/instance.hpp"

#include <algorithm>

namespace crewpair {

Cost Commitments::price_of(const Pairing& pairing) const {
    const auto starts_before = [](const Pairing& a, const Pairing& b) {
        return a.steps.front().code < b.steps.front().code;
    };
    const auto [first, last] = std::equal_range(published.begin(), published.end(), pairing, starts_before);
    return std::find(first, last, pairing) == last ? change_price : 0;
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

FleetId Instance::family_of(std::span<const Step> steps) const {
    const auto first = std::find_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); });
    return first == steps.end() ? any_fleet : family_of(first->leg());
}

double Instance::quota_limit(int quota) const {
    if (quota < first_mix_quota()) return availability.crews[quota];
    if (quota < first_plan_limit()) return mix[quota - first_mix_quota()].most;
    return house.plan_limits[quota - first_plan_limit()].most;
}

Cost Instance::quota_price(int quota) const {
    if (quota < first_plan_limit()) return quota < first_mix_quota() ? costs.crew_excess : costs.pairing_excess;
    return is_hard(quota) ? largest_loss() : house.plan_limits[quota - first_plan_limit()].price;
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
        AirportClock& clock = clocks.emplace_back(AirportClock{offsets.empty() ? 0 : offsets.front().second});
        for (const auto& [instant, offset] : offsets) clock.set_offset(instant, offset);
    }
    return clocks;
}

}  // namespace crewpair
