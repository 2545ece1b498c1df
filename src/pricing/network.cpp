#include "pricing/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pricing/appraisal.hpp"

namespace crewpair {
namespace {

static_assert(limits::duty_credit_units + limits::credit_steps * minutes_per_day / 2 < resource::credit.most());
static_assert(limits::horizon_days * minutes_per_day + 4 * limits::pairing_span < resource::duty_edge.most());
static_assert(limits::count + 10 < resource::legs.most() && limits::count + 10 < resource::duties.most());

/// The first instant after `from` and up to `to` at which the clock shows `day` or a later one.
Minutes beginning_of(int day, const AirportClock& clock, Minutes day_starts, Minutes from, Minutes to) {
    while (to - from > 1) {
        const Minutes middle = from + (to - from) / 2;
        (clock.day_of(middle, day_starts) < day ? from : to) = middle;
    }
    return to;
}

Costs without_prices(Costs costs) {
    costs.pay_per_hour = costs.per_diem_per_hour = costs.hotel = costs.deadhead = costs.aircraft_change = 0;
    costs.min_duty_credit = costs.min_day_credit = 0;
    return costs;
}

}  // namespace

Network::Network(const Instance& source, FleetId family, bool without_costs)
    : instance(source),
      rules(source.rules_of(family)),
      ignores_costs(without_costs),
      costs(ignores_costs ? without_prices(source.costs) : source.costs),
      legs(source.legs),
      by_arrival(source.legs.size()),
      book(source, family),
      min_layover(std::max(rules.min_rest + rules.briefings(), rules.min_connection)),
      min_layover_before_fdp(
          std::max(min_layover, book.law() == nullptr ? 0 : book.law()->shortest_rest() + rules.briefings())),
      max_layover(std::min(rules.max_rest + rules.briefings(), rules.max_pairing_span)),
      max_connection(std::min(rules.max_connection, min_layover - 1)),
      max_duty_span(std::max(0, std::min(std::min(rules.max_duty_span, rules.max_pairing_span) - rules.briefings(),
                                         book.outline().longest_duty))),
      max_pairing_span(std::max(0, rules.max_pairing_span - rules.briefings())),
      credit_units(credit_units_per_minute(costs)),
      deadhead_credit_units(static_cast<int>(std::lround(credit_units * costs.deadhead_credit))),
      max_credit(
          static_cast<int>(credit_units * (std::min<double>(rules.max_duty_credit, max_duty_span) + credit_rounding))),
      counts_days(rules.max_calendar_days != Rules::no_limit || costs.min_day_credit > 0 ||
                  (!source.mix.empty() && !ignores_costs)),
      days(source.legs.size()),
      pay(costs.pay_per_hour / minutes_per_hour / credit_units),
      per_diem(costs.per_diem_per_hour / minutes_per_hour),
      duty_rig(costs.pay_per_hour / minutes_per_hour * costs.duty_rig),
      trip_rig(costs.pay_per_hour / minutes_per_hour * costs.trip_rig),
      day_pay(costs.pay_per_hour / minutes_per_hour * costs.min_day_credit),
      shortest_arrival(source.airport_names.size(), limits::leg_duration),
      shortest_departure(shortest_arrival),
      min_duty_credit_(costs.min_duty_credit * credit_units),
      telling_credit_(max_credit < credit_units * max_duty_span
                          ? max_credit
                          : static_cast<int>(std::min<double>(max_credit, std::ceil(min_duty_credit_)))),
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
    describe_airports();
    count_days();
    find_feeders();
    add_tight_arcs();
    add_aircraft_arcs();
}

void Network::describe_airports() {
    const Minutes for_a_change = instance.tail_names.empty() ? 0 : std::min(rules.min_change_connection, min_layover);
    for (AirportId airport = 0; airport < static_cast<AirportId>(departures_.size()); ++airport) {
        min_connection.push_back(rules.connection_at(airport));
        min_wait.push_back(std::max(min_connection.back(), for_a_change));
        const Cost price = instance.hotel_at(rules, airport);
        hotel.push_back(ignores_costs && price < infinity ? 0 : price);
    }
}

void Network::count_days() {
    if (legs.empty()) return;
    const int day_zero = instance.legs.front().departure / minutes_per_day;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        days[id].earliest_start = legs[id].arrival - max_pairing_span;
        if (!counts_days) continue;
        const int last_day = instance.day_of_release(rules, leg);
        days[id].of_report = static_cast<std::int16_t>(instance.day_of_report(rules, leg) - day_zero);
        days[id].of_release = static_cast<std::int16_t>(last_day - day_zero);
        if (rules.max_calendar_days == Rules::no_limit) continue;
        const Minutes release = leg.arrival + rules.debriefing;
        const Minutes earliest_report =
            beginning_of(last_day - rules.max_calendar_days + 1, instance.clocks[leg.destination], rules.day_starts,
                         release - rules.max_pairing_span - 1, release);
        days[id].earliest_start =
            std::max(days[id].earliest_start, earliest_report + rules.briefing - instance_time(0));
    }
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

void Network::add_arc(LegId from, LegId to) {
    if (legs[from].destination != legs[to].origin || !may_follow(rules, legs[from], legs[to]) ||
        legs[to].departure - legs[from].arrival >= min_layover) {
        return;
    }
    after_[from].push_back(to);
    before_[to].push_back(from);
}

void Network::add_tight_arcs() {
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const AirportId airport = legs[id].origin;
        if (min_wait[airport] == min_connection[airport]) continue;
        for (const LegId feeder : arrivals(airport, legs[id].departure - min_wait[airport])) {
            if (legs[feeder].arrival > legs[id].departure) break;
            add_arc(feeder, id);
        }
    }
}

void Network::add_aircraft_arcs() {
    std::vector<std::vector<LegId>> flown(instance.tail_names.size());
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        if (!tracks_aircraft(id)) continue;
        std::vector<LegId>& earlier = flown[legs[id].tail];
        for (auto other = earlier.rbegin();
             other != earlier.rend() && legs[id].arrival - legs[*other].departure <= max_duty_span; ++other) {
            if (!is_tight(*other, id)) add_arc(*other, id);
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
