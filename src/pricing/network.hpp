#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "decomposition/pricer.hpp"
#include "model/instance.hpp"
#include "model/limits.hpp"
#include "pricing/pay_terms.hpp"
#include "pricing/usage.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {

/// What pricing knows of an instance, under the rules of one fleet family, before it sees duals. A crew waits on the
/// timeline of a lane, and there are arcs only for the connections that a timeline would forbid or overcharge. Times
/// count from the first departure.
class Network {
public:
    /// The book must outlive it.
    Network(const RuleBook& rule_book, CostsSeen seen);

    /// The calendar days, counted from about the first departure, of a pairing that begins or ends with a leg.
    struct Days {
        std::int16_t of_report = 0;
        std::int16_t of_release = 0;
        /// No pairing that ends with the leg may depart before this.
        Minutes earliest_start = 0;
    };

    /// The way from the airport where a crew lands to the one that it leaves from: the same, or another by road.
    struct Lane {
        AirportId from = 0;
        AirportId to = 0;
        const GroundTransfer* transfer = nullptr;
        Cost fare = 0;
        /// The shortest connection, and the shortest that every crew can make, whatever its aircraft.
        Minutes min_connection = 0;
        Minutes min_wait = 0;
        Minutes min_layover = 0;
        /// Before a duty that operates a leg.
        Minutes min_layover_before_fdp = 0;
        Minutes max_layover = 0;
    };

    const RuleBook& book;
    const Instance& instance;
    const Rules& rules;
    bool ignores_costs;
    /// The instance's, as far as they are seen.
    Costs costs;
    /// The instance's legs on this network's clock.
    std::vector<Leg> legs;
    std::vector<LegId> by_arrival;

    /// The rules, tightened by one another so that they fit their fields. Spans run from a departure to an arrival.
    Minutes min_layover;
    Minutes max_layover;
    Minutes max_connection;
    Minutes max_duty_span;
    Minutes max_pairing_span;
    /// The credit for a minute operated and for a minute deadheaded, in the units of resource::credit.
    int credit_units;
    int deadhead_credit_units;
    int max_credit;
    /// Whether any rule or cost depends on calendar days. If not, all are day zero.
    bool counts_days;
    /// Whether any cost or house rule depends on changes of aircraft.
    bool counts_changes;

    /// An airport's own lane has the airport's id.
    std::vector<Lane> lanes;
    /// Per airport, its own first.
    std::vector<std::vector<int>> lanes_from;
    std::vector<std::vector<int>> lanes_into;
    /// Per airport; infinite where there are no layovers.
    std::vector<Cost> hotel;

    /// Per unit of credit.
    Cost pay;
    /// Per minute.
    Cost per_diem;
    Cost duty_rig;
    Cost trip_rig;
    /// Per calendar day.
    Cost day_pay;

    /// Per leg: the latest departure of a leg that connects into it, or far in the past.
    std::vector<Minutes> latest_feeder;
    /// Per airport: the shortest leg from which a crew can come, and the shortest that it can go on to.
    std::vector<Minutes> shortest_arrival;
    std::vector<Minutes> shortest_departure;

    /// The connections after, and before, `leg` that are shorter than min_wait or that save an aircraft change.
    [[nodiscard]] std::span<const LegId> arcs_after(LegId leg) const { return after_[leg]; }
    [[nodiscard]] std::span<const LegId> arcs_before(LegId leg) const { return before_[leg]; }
    /// Whether the two are too close for a timeline to join them.
    [[nodiscard]] bool is_tight(LegId from, LegId to) const {
        return legs[to].departure - legs[from].arrival < lane_between(legs[from], legs[to]).min_wait;
    }
    /// There must be one.
    [[nodiscard]] const Lane& lane_between(const Leg& from, const Leg& to) const {
        if (from.destination == to.origin) return lanes[to.origin];
        return lanes[hotel.size() + (instance.transfer(from.destination, to.origin) - instance.transfers.data())];
    }
    /// Per leg, for the pairings of a base at this airport.
    [[nodiscard]] std::span<const Days> days_from(AirportId home) const {
        const auto own = days_by_home_.find(home);
        return own == days_by_home_.end() ? days_ : own->second;
    }

    /// The legs that leave `airport`, from the id `first` on.
    [[nodiscard]] std::span<const LegId> departures(AirportId airport, LegId first) const {
        const std::vector<LegId>& all = departures_[airport];
        return {std::lower_bound(all.begin(), all.end(), first), all.end()};
    }

    /// The legs that reach `airport`, by arrival, from the first that arrives after `time`.
    [[nodiscard]] std::span<const LegId> arrivals(AirportId airport, Minutes time) const {
        const std::vector<LegId>& all = arrivals_[airport];
        return {std::partition_point(all.begin(), all.end(), [&](LegId leg) { return legs[leg].arrival <= time; }),
                all.end()};
    }
    /// The legs that leave `airport` and have ids in [first, end).
    [[nodiscard]] std::span<const LegId> departures(AirportId airport, LegId first, LegId end) const {
        const std::span<const LegId> from = departures(airport, first);
        return from.first(from.size() - departures(airport, end).size());
    }

    [[nodiscard]] bool limits_layovers() const { return max_layover < max_pairing_span; }
    [[nodiscard]] Minutes instance_time(Minutes time) const { return time + instance.legs.front().departure; }

    /// Whether operating `leg` exposes a crew to the price of an aircraft change.
    [[nodiscard]] bool tracks_aircraft(LegId leg) const { return counts_changes && legs[leg].tail != unknown_tail; }

    [[nodiscard]] int credit_of(Step step) const {
        return legs[step.leg()].duration() * (step.operated() ? credit_units : deadhead_credit_units);
    }
    /// The pay that tops a duty of this credit up to its minimum.
    [[nodiscard]] Cost top_up(int credit) const { return pay * std::max(0.0, min_duty_credit_ - credit); }

    /// Makes a part of a pairing no worse than another in any respect, if its open duty is to gain `further_credit` or
    /// more. Less credit would mean a larger top-up, so its cost gives way by that much.
    void bound_both(PayTerms& terms, Usage& usage, const PayTerms& other_terms, Usage other_usage,
                    int further_credit) const {
        const auto topping = [&](Usage of) { return top_up(resource::credit.in(of) + further_credit); };
        const Cost topped_up = std::min(terms.by_credit + topping(usage), other_terms.by_credit + topping(other_usage));
        if (!within(usage, other_usage)) usage = least_of_each(usage, other_usage);
        terms = terms.least_with(other_terms);
        terms.by_credit = topped_up - topping(usage);
    }

    /// What dominance need see of a usage. Where no duty can reach the limit on credit, more than the minimum makes
    /// no difference.
    [[nodiscard]] Usage comparable(Usage usage) const {
        return usage - resource::credit.of(std::max(0, resource::credit.in(usage)-telling_credit_));
    }

    /// The usage of a part of a duty whose rest lasts `minutes_left` at most, and has a leg of `shortest` or more, with
    /// the credit and the legs used up that this rest has no time for. The same rests fit it, but fronts get far
    /// smaller, as such usages differ in less. It holds only beside a rest whose own usage is true, so only the
    /// backward sweep may use it.
    [[nodiscard]] Usage levelled(Usage usage, Minutes minutes_left, Minutes shortest) const {
        const int credit = resource::credit.in(usage);
        const int spare_credit = max_credit - credit - credit_units * minutes_left;
        if (spare_credit > 0 && credit >= min_duty_credit_) usage += resource::credit.of(spare_credit);
        const int more_legs = 1 + std::max<Minutes>(0, minutes_left - shortest) / shortest_hop_;
        const int spare_legs = rules.max_duty_legs - resource::legs.in(usage)-more_legs;
        return spare_legs > 0 && !book.has_house_rules() ? usage + resource::legs.of(spare_legs) : usage;
    }

    /// A time as a resource of which later is less.
    [[nodiscard]] int countdown(Minutes time) const { return end_of_time_ - time; }

    /// The positions in by_arrival of all legs in [first, last), among others.
    [[nodiscard]] std::span<const LegId> arrivals_covering(LegId first, LegId last) const;

private:
    void lay_lanes();
    /// On the clock of `home`, or else on that of the leg's own airports.
    [[nodiscard]] std::vector<Days> count_days(std::optional<AirportId> home) const;
    void find_feeders();
    void add_tight_arcs();
    void add_aircraft_arcs();
    void add_arc(LegId from, LegId to);

    double min_duty_credit_;
    int telling_credit_;
    std::vector<Days> days_;
    /// For the bases whose pairings may begin or end at another airport.
    std::map<AirportId, std::vector<Days>> days_by_home_;
    Minutes end_of_time_ = 0;
    Minutes longest_leg_ = 0;
    /// The least that a leg and a connection after it take.
    Minutes shortest_hop_ = limits::leg_duration;
    std::vector<std::vector<LegId>> departures_;
    std::vector<std::vector<LegId>> arrivals_;
    std::vector<std::vector<LegId>> after_;
    std::vector<std::vector<LegId>> before_;
};

}  // namespace crewpair
