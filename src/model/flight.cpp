#include "model/flight.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

namespace crewpair {
namespace {

/// Numbers names in the order of their first appearance.
template <class Id>
class NameTable {
public:
    explicit NameTable(IdVector<Id, std::string>& names) : names_(names) {}

    Id id_of(const std::string& name) {
        const auto [entry, is_new] = ids_.try_emplace(name, static_cast<Id>(names_.size()));
        if (is_new) names_.push_back(name);
        return entry->second;
    }

private:
    IdVector<Id, std::string>& names_;
    std::unordered_map<std::string, Id> ids_;
};

}  // namespace

Instance index_flights(std::vector<Flight> flights) {
    std::sort(flights.begin(), flights.end(), [](const Flight& a, const Flight& b) {
        return std::tie(a.departure, a.arrival, a.id) < std::tie(b.departure, b.arrival, b.id);
    });
    Instance instance;
    NameTable airports(instance.airport_names);
    NameTable tails(instance.tail_names);
    NameTable fleets(instance.fleet_names);
    for (Flight& flight : flights) {
        instance.legs.push_back({.origin = airports.id_of(flight.origin),
                                 .destination = airports.id_of(flight.destination),
                                 .departure = flight.departure,
                                 .arrival = flight.arrival,
                                 .tail = flight.tail.empty() ? unknown_tail : tails.id_of(flight.tail),
                                 .departure_offset = static_cast<std::int16_t>(flight.departure_offset),
                                 .arrival_offset = static_cast<std::int16_t>(flight.arrival_offset),
                                 .fleet = fleets.id_of(flight.fleet),
                                 .cover = flight.cover,
                                 .pilots = static_cast<std::uint8_t>(flight.pilots),
                                 .rest_facility = static_cast<std::uint8_t>(flight.rest_facility)});
        instance.leg_names.push_back(std::move(flight.id));
    }
    instance.clocks = clocks_shown_by_legs(instance);
    return instance;
}

}  // namespace crewpair
