#include "ml/samples/history.hpp"

#include <algorithm>

#include "ml/samples/prices.hpp"

namespace crewpair {

std::vector<std::int32_t> positions_in(const std::vector<std::string>& known, const std::vector<std::string>& names) {
    std::vector<std::int32_t> positions;
    for (const std::string& name : names) {
        const auto found = std::find(known.begin(), known.end(), name);
        positions.push_back(found == known.end() ? -1 : static_cast<std::int32_t>(found - known.begin()));
    }
    return positions;
}

std::vector<PastConnection> remember(const SolvedMonth& month, const TrainedModel& model) {
    const std::vector<std::int32_t> index = positions_in(model.airports, month.instance.airport_names);
    std::vector<PastConnection> connections;
    for (const Succession& succession : month.successions) {
        const Leg& leg = month.instance.legs[succession.leg];
        PastConnection& past = connections.emplace_back();
        past.origin = index[leg.origin];
        past.via = index[leg.destination];
        past.departure = leg.departure + leg.departure_offset;
        past.started = succession.starts_pairing ? 1 : 0;
        past.base = index[month.instance.bases[succession.base].airport];
        past.away_before = succession.away_before;
        past.duty_before = succession.duty_before;
        past.away_after = succession.away_after;
        past.duty_after = succession.duty_after;
        past.price = price_score(month, model.prices, succession.leg).value_or(0);
        if (succession.next == no_leg) continue;
        past.destination = index[month.instance.legs[succession.next].destination];
        past.gap = month.instance.legs[succession.next].departure - leg.arrival;
    }
    return connections;
}

History::History(const Instance& instance, std::span<const PastConnection> past,
                 const std::vector<std::string>& airports, int blind_days)
    : instance_(instance), blind_days_(blind_days), known_as_(positions_in(airports, instance.airport_names)) {
    for (const PastConnection& connection : past) by_route_[{connection.origin, connection.via}].push_back(&connection);
}

std::vector<const PastConnection*> History::like(LegId incoming) const {
    const Leg& leg = instance_.legs[incoming];
    const auto route = by_route_.find({known_as_[leg.origin], known_as_[leg.destination]});
    if (route == by_route_.end()) return {};
    std::vector<const PastConnection*> alike;
    for (const PastConnection* past : route->second) {
        const Minutes apart = std::abs(past->departure - leg.departure - leg.departure_offset) + retiming;
        if (apart % minutes_per_day <= 2 * retiming && apart / minutes_per_day > blind_days_) alike.push_back(past);
    }
    return alike;
}

}  // namespace crewpair
