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

Costs costs_as_seen(Costs costs, CostsSeen seen) {
    if (seen == CostsSeen::all_but_trip_rig) costs.trip_rig = 0;
    if (seen != CostsSeen::none) return costs;
    costs.pay_per_hour = costs.per_diem_per_hour = costs.hotel = costs.deadhead = costs.aircraft_change = 0;
    costs.min_duty_credit = costs.min_day_credit = 0;
    return costs;
}

}  // namespace

Network::Network(const RuleBook& rule_book, CostsSeen seen)
    : book(rule_book),
      instance(book.instance()),
      rules(book.rules()),
      ignores_costs(seen == CostsSeen::none),
      costs(costs_as_seen(instance.costs, seen)),
      legs(instance.legs),
      by_arrival(instance.legs.size()),
      min_layover(std::max(rules.min_rest + rules.briefings(), rules.min_connection)),
      max_layover(std::min(rules.max_rest + rules.briefings(), rules.max_pairing_span)),
      max_connection(std::min(rules.max_connection, min_layover - 1)),
      max_duty_span(
          std::max<Minutes>(0, std::min(std::min(rules.max_duty_span, rules.max_pairing_span) - rules.briefings(),
                                        book.outline().longest_duty))),
      max_pairing_span(std::max<Minutes>(0, rules.max_pairing_span - rules.briefings())),
      credit_units(credit_units_per_minute(costs)),
      deadhead_credit_units(static_cast<int>(std::lround(credit_units * costs.deadhead_credit))),
      max_credit(
          static_cast<int>(credit_units * (std::min<double>(rules.max_duty_credit, max_duty_span) + credit_rounding))),
      counts_days(rules.max_calendar_days != Rules::no_limit || costs.min_day_credit > 0 ||
                  (!instance.mix.empty() && !ignores_costs) || book.house().tables().reads(slot::days)),
      counts_changes(costs.aircraft_change > 0 || book.house().tables().reads(slot::aircraft_change)),
      pay(costs.pay_per_hour / minutes_per_hour / credit_units),
      per_diem(costs.per_diem_per_hour / minutes_per_hour),
      duty_rig(costs.pay_per_hour / minutes_per_hour * costs.duty_rig),
      trip_rig(costs.pay_per_hour / minutes_per_hour * costs.trip_rig),
      day_pay(costs.pay_per_hour / minutes_per_hour * costs.min_day_credit),
      shortest_arrival(instance.airport_names.size(), limits::leg_duration),
      shortest_departure(shortest_arrival),
      min_duty_credit_(costs.min_duty_credit * credit_units),
      telling_credit_(max_credit < credit_units * max_duty_span
                          ? max_credit
                          : static_cast<int>(std::min<double>(max_credit, std::ceil(min_duty_credit_)))),
      departures_(instance.airport_names.size()),
      arrivals_(departures_),
      after_(instance.legs.size()),
      before_(instance.legs.size()) {
    lay_lanes();
    for (Leg& leg : legs) {
        leg.departure -= instance.legs.front().departure;
        leg.arrival -= instance.legs.front().departure;
        end_of_time_ = std::max(end_of_time_, leg.arrival);
        longest_leg_ = std::max(longest_leg_, leg.duration());
        for (const int lane : lanes_from[leg.destination]) {
            shortest_arrival[lanes[lane].to] = std::min(shortest_arrival[lanes[lane].to], leg.duration());
            shortest_hop_ = std::min(shortest_hop_, leg.duration() + lanes[lane].min_connection);
        }
        for (const int lane : lanes_into[leg.origin])
            shortest_departure[lanes[lane].from] = std::min(shortest_departure[lanes[lane].from], leg.duration());
    }
    for (LegId id = 0; id < instance.leg_count(); ++id) departures_[legs[id].origin].push_back(id);
    std::iota(by_arrival.begin(), by_arrival.end(), 0);
    std::stable_sort(by_arrival.begin(), by_arrival.end(),
                     [this](LegId a, LegId b) { return legs[a].arrival < legs[b].arrival; });
    for (const LegId id : by_arrival) arrivals_[legs[id].destination].push_back(id);
    days_ = count_days(std::nullopt);
    for (const Base& base : instance.bases) {
        const bool has_transfers = lanes_from[base.airport].size() > 1 || lanes_into[base.airport].size() > 1;
        if (has_transfers && counts_days) days_by_home_[base.airport] = count_days(base.airport);
    }
    find_feeders();
    add_tight_arcs();
    add_aircraft_arcs();
}

void Network::lay_lanes() {
    const Minutes for_a_change =
        instance.tail_names.empty() ? Minutes(0) : std::min(rules.min_change_connection, min_layover);
    const Minutes before_fdp = book.law() == nullptr ? Minutes(0) : book.law()->shortest_rest() + rules.briefings();
    const std::vector<Minutes> house_connection = book.bounds().shortest_gaps(false);
    const std::vector<Minutes> house_layover = book.bounds().shortest_gaps(true);
    lanes_from.resize(departures_.size());
    lanes_into.resize(departures_.size());
    const auto add_lane = [&](AirportId from, AirportId to, const GroundTransfer* road) {
        const Minutes minutes = road == nullptr ? Minutes(0) : road->minutes;
        Lane lane{from, to, road, road == nullptr || ignores_costs ? 0 : road->price};
        lane.min_connection = std::max(rules.connection_at(to) + minutes, house_connection[from]);
        lane.min_wait = std::max(lane.min_connection, for_a_change + minutes);
        lane.min_layover = std::max(min_layover + minutes, house_layover[from]);
        lane.min_layover_before_fdp = std::max(lane.min_layover, before_fdp + minutes);
        lane.max_layover = std::min(max_layover + minutes, rules.max_pairing_span);
        lanes_from[from].push_back(static_cast<int>(lanes.size()));
        lanes_into[to].push_back(static_cast<int>(lanes.size()));
        lanes.push_back(lane);
    };
    for (AirportId airport = 0; airport < std::ssize(departures_); ++airport) {
        add_lane(airport, airport, nullptr);
        const Cost price = instance.hotel_at(rules, airport);
        hotel.push_back(ignores_costs && price < infinity ? 0 : price);
    }
    for (const GroundTransfer& road : instance.transfers) add_lane(road.from, road.to, &road);
}

std::vector<Network::Days> Network::count_days(std::optional<AirportId> home) const {
    std::vector<Days> days(legs.size());
    if (legs.empty()) return days;
    const int day_zero = instance.legs.front().departure / minutes_per_day;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        days[id].earliest_start = legs[id].arrival - max_pairing_span;
        if (!counts_days) continue;
        const AirportId ends_at = home.value_or(leg.destination);
        const int last_day = instance.day_of_release(rules, ends_at, leg);
        days[id].of_report =
            static_cast<std::int16_t>(instance.day_of_report(rules, home.value_or(leg.origin), leg) - day_zero);
        days[id].of_release = static_cast<std::int16_t>(last_day - day_zero);
        if (rules.max_calendar_days == Rules::no_limit) continue;
        const Minutes release = leg.arrival + rules.debriefing;
        const Minutes earliest_report = beginning_of(last_day - rules.max_calendar_days + 1, instance.clocks[ends_at],
                                                     rules.day_starts, release - rules.max_pairing_span - 1, release);
        days[id].earliest_start =
            std::max(days[id].earliest_start, earliest_report + rules.briefing - instance_time(0));
    }
    return days;
}

void Network::find_feeders() {
    constexpr Minutes long_ago = -2 * limits::pairing_span;
    std::vector<Minutes> latest(lanes.size(), long_ago);
    std::vector<std::size_t> landed(latest.size());
    for (const Leg& leg : legs) {
        Minutes& own = latest_feeder.emplace_back(long_ago);
        for (const int lane : lanes_into[leg.origin]) {
            const std::vector<LegId>& feeders = arrivals_[lanes[lane].from];
            const Minutes arrived_by = leg.departure - lanes[lane].min_connection;
            for (std::size_t& next = landed[lane]; next < feeders.size() && legs[feeders[next]].arrival <= arrived_by;
                 ++next) {
                latest[lane] = std::max(latest[lane], legs[feeders[next]].departure);
            }
            own = std::max(own, latest[lane]);
        }
    }
}

void Network::add_arc(LegId from, LegId to) {
    if (!may_follow(instance, rules, legs[from], legs[to])) return;
    const Minutes gap = legs[to].departure - legs[from].arrival;
    if (gap >= min_layover || gap < lane_between(legs[from], legs[to]).min_connection) return;
    after_[from].push_back(to);
    before_[to].push_back(from);
}

void Network::add_tight_arcs() {
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        for (const int index : lanes_into[legs[id].origin]) {
            const Lane& lane = lanes[index];
            if (lane.min_wait == lane.min_connection) continue;
            for (const LegId feeder : arrivals(lane.from, legs[id].departure - lane.min_wait)) {
                if (legs[feeder].arrival > legs[id].departure) break;
                add_arc(feeder, id);
            }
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
            if (may_follow(instance, rules, legs[*other], legs[id]) && !is_tight(*other, id)) add_arc(*other, id);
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
