#include "pricing/network.hpp"

#include <algorithm>
#include <numeric>

namespace crewpair {

static_assert(2 * (limits::pairing_span + 4 * limits::leg_duration) < resource::credit.most());
static_assert(limits::horizon_days * minutes_per_day + 4 * limits::pairing_span < resource::duty_edge.most());
static_assert(limits::count + 10 < resource::legs.most() && limits::count + 10 < resource::duties.most());

Network::Network(const Instance& source)
    : instance(source),
      legs(source.legs),
      by_arrival(source.legs.size()),
      book(source),
      min_layover(std::max(source.rules.min_rest + source.rules.briefings(), source.rules.min_connection)),
      max_layover(std::min(book.outline().longest_layover, for_ever)),
      max_duty_span(std::max(
          0, std::min(std::min(source.rules.max_duty_span, source.rules.max_pairing_span) - source.rules.briefings(),
                      book.outline().longest_duty))),
      max_pairing_span(std::max(0, source.rules.max_pairing_span - source.rules.briefings())),
      max_half_minutes(static_cast<int>(2 * std::min<double>(source.rules.max_duty_credit, max_duty_span))),
      pay(source.costs.pay_per_hour / minutes_per_hour),
      per_diem(source.costs.per_diem_per_hour / minutes_per_hour),
      rig(pay * source.costs.trip_rig),
      shortest_arrival(source.airport_names.size(), limits::leg_duration),
      shortest_departure(shortest_arrival),
      guarantee_(source.costs.min_duty_credit),
      departures_(source.airport_names.size()),
      arrivals_(departures_),
      after_(source.legs.size()),
      before_(source.legs.size()) {
    for (Leg& leg : legs) {
        leg.departure -= source.legs.front().departure;
        leg.arrival -= source.legs.front().departure;
        end_of_time_ = std::max(end_of_time_, leg.arrival);
        longest_leg_ = std::max(longest_leg_, leg.duration());
        shortest_arrival[leg.destination] = std::min(shortest_arrival[leg.destination], leg.duration());
        shortest_departure[leg.origin] = std::min(shortest_departure[leg.origin], leg.duration());
    }
    for (LegId id = 0; id < source.leg_count(); ++id) departures_[legs[id].origin].push_back(id);
    std::iota(by_arrival.begin(), by_arrival.end(), 0);
    std::stable_sort(by_arrival.begin(), by_arrival.end(),
                     [this](LegId a, LegId b) { return legs[a].arrival < legs[b].arrival; });
    for (const LegId id : by_arrival) arrivals_[legs[id].destination].push_back(id);
    for (AirportId airport = 0; airport < static_cast<AirportId>(departures_.size()); ++airport) {
        min_connection.push_back(source.rules.connection_at(airport));
        hotel.push_back(source.hotel_at(source.rules, airport));
    }
    find_feeders();
    link_aircraft();
}

void Network::find_feeders() {
    std::vector<Minutes> latest(instance.airport_names.size(), -2 * limits::pairing_span);
    std::vector<std::size_t> landed(latest.size());
    for (const Leg& leg : legs) {
        const std::vector<LegId>& feeders = arrivals_[leg.origin];
        const Minutes arrived_by = leg.departure - min_connection[leg.origin];
        for (std::size_t& next = landed[leg.origin]; next < feeders.size() && legs[feeders[next]].arrival <= arrived_by;
             ++next) {
            latest[leg.origin] = std::max(latest[leg.origin], legs[feeders[next]].departure);
        }
        latest_feeder.push_back(latest[leg.origin]);
    }
}

void Network::link_aircraft() {
    std::vector<std::vector<LegId>> flown(instance.tail_names.size());
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        if (!tracks_aircraft(id)) continue;
        std::vector<LegId>& earlier = flown[legs[id].tail];
        for (auto other = earlier.rbegin(); other != earlier.rend(); ++other) {
            if (legs[id].arrival - legs[*other].departure > max_duty_span) break;
            const Minutes gap = legs[id].departure - legs[*other].arrival;
            if (legs[*other].destination != legs[id].origin || gap < min_connection[legs[id].origin] ||
                gap >= min_layover)
                continue;
            after_[*other].push_back(id);
            before_[id].push_back(*other);
        }
        earlier.push_back(id);
    }
}

std::span<const LegId> Network::arrivals_covering(LegId first, LegId last) const {
    if (first >= last) return {};
    const auto arriving_after = [this](Minutes time) {
        return std::partition_point(by_arrival.begin(), by_arrival.end(),
                                    [&](LegId leg) { return legs[leg].arrival <= time; });
    };
    return {arriving_after(legs[first].departure), arriving_after(legs[last - 1].departure + longest_leg_)};
}

}  // namespace crewpair
