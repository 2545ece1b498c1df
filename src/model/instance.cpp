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

FleetId Instance::family_of(std::span<const Step> steps) const {
    const auto first = std::find_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); });
    return first == steps.end() ? any_fleet : family_of(first->leg());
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
