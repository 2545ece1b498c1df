#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/airport_clock.hpp"
#include "model/house_rules.hpp"
#include "model/pairing.hpp"
#include "model/rules.hpp"
#include "model/units.hpp"

namespace crewpair {

/// What a plan owes a leg. The values are stored in snapshots.
enum class Cover : std::uint8_t {
    required,
    /// It may be operated, and costs nothing if it is not: it lies past the end of the period.
    optional,
    /// Crews may only deadhead on it: it is another carrier's, or has its crew already.
    deadhead_only,
};

struct Leg {
    AirportId origin = 0;
    AirportId destination = 0;
    Minutes departure = 0;
    Minutes arrival = 0;
    TailId tail = unknown_tail;
    /// Local time less UTC, in minutes. Zero where the schedule does not say.
    std::int16_t departure_offset = 0;
    std::int16_t arrival_offset = 0;
    FleetId fleet = 0;
    Cover cover = Cover::required;
    /// From 2 to 4. More than two are an augmented crew.
    std::uint8_t pilots = 2;
    /// The class of the augmented crew's rest facility, from 1 to 3; or zero for Rules::rest_facility.
    std::uint8_t rest_facility = 0;

    /// The date of its departure at its origin, in days since 1970.
    [[nodiscard]] int local_day() const { return (departure + departure_offset) / minutes_per_day; }
    [[nodiscard]] Minutes duration() const { return arrival - departure; }
};

/// Whether taking `after` right behind `before`, within a duty, is a change of aircraft.
[[nodiscard]] inline bool changes_aircraft(const Leg& before, const Leg& after) {
    return before.tail != after.tail && before.tail != unknown_tail && after.tail != unknown_tail;
}

struct Base {
    AirportId airport = 0;
    /// Minutes of credit above which the base pays for an excess, and below which it pays for a shortfall.
    double credit_limit = infinity;
    double credit_minimum = -infinity;
    /// The fleet family that its crews fly. An airport may have one base for each, and one for all others.
    FleetId family = any_fleet;
};

/// A soft limit on the number of pairings that touch exactly so many calendar days.
struct TripLengthLimit {
    int days = 1;
    double most = 0;
};

/// A way by road from one airport to another.
struct GroundTransfer {
    AirportId from = 0;
    AirportId to = 0;
    Minutes minutes = 0;
    Cost price = 0;
};

/// The duties that each base can staff on each day. A duty counts on the local date of its first departure.
struct CrewAvailability {
    /// In days since 1970.
    int first_day = 0;
    int days = 0;
    /// By base and then by day; infinite for no limit. Empty if availability is not asked for.
    std::vector<double> crews;

    /// The position in `crews` for a duty that begins with `first`, or -1.
    [[nodiscard]] int row_of(BaseId base, const Leg& first) const {
        const int day = first.local_day() - first_day;
        return day >= 0 && day < days ? base * days + day : -1;
    }
};

/// A limit on a sum over the whole plan.
struct Quota {
    /// Only a master has cuts.
    enum class Kind : std::uint8_t { daily_crews, trip_mix, house_rule, cut };

    Kind kind = Kind::cut;
    /// Its place in CrewAvailability::crews, Instance::mix, HouseRules::plan_limits or Scope::cuts.
    int item = 0;
};

/// What a replanning run adds to the cost that it minimises. The checker knows nothing of it.
struct Commitments {
    /// Of pairings that are locked, and so no part of the instance any more.
    Cost locked_cost = 0;
    /// For each pairing that is not among `published`.
    Cost change_price = 0;
    /// By the code of their first steps.
    Plan published;

    [[nodiscard]] Cost price_of(const Pairing& pairing) const;
};

/// A whole problem. Legs are sorted by departure, so ids rise along every pairing.
struct Instance {
    IdVector<LegId, Leg> legs;
    IdVector<BaseId, Base> bases;
    /// For the pairings of every fleet family that has none of its own, and for those that operate nothing.
    Rules rules;
    std::map<FleetId, Rules> family_rules;
    Costs costs;
    /// The mix of trip lengths, by rising days.
    std::vector<TripLengthLimit> mix;
    HouseRules house;
    /// In order of `from` and then `to`, which differ.
    std::vector<GroundTransfer> transfers;
    CrewAvailability availability;
    Commitments commitments;
    IdVector<LegId, std::string> leg_names;
    IdVector<AirportId, std::string> airport_names;
    IdVector<TailId, std::string> tail_names;
    /// Legs without a fleet have the one with the empty name.
    IdVector<FleetId, std::string> fleet_names;
    /// By fleet: its family, which is named by the id of one member. Empty if each fleet is a family of its own.
    IdVector<FleetId, FleetId> families;
    /// By airport.
    IdVector<AirportId, AirportClock> clocks;
    /// By airport, in degrees east. A regulation needs them; without one it is empty.
    IdVector<AirportId, double> longitudes;

    [[nodiscard]] LegId leg_count() const { return static_cast<LegId>(legs.size()); }
    [[nodiscard]] BaseId base_count() const { return static_cast<BaseId>(bases.size()); }
    [[nodiscard]] const std::string& base_name(BaseId base) const { return airport_names[bases[base].airport]; }
    /// The first leg that departs at or after `time`, or leg_count().
    [[nodiscard]] LegId first_leg_from(Minutes time) const;
    /// A copy that has only these legs, which rise. It lacks their names, and the commitments.
    [[nodiscard]] Instance with_legs(std::span<const LegId> kept) const;

    /// What leaving the leg uncovered costs.
    [[nodiscard]] Cost penalty(LegId leg) const { return legs[leg].cover == Cover::required ? costs.uncovered : 0; }
    /// What giving up one pairing can add to the cost of a plan.
    [[nodiscard]] Cost largest_loss() const;
    [[nodiscard]] bool separates_fleets() const { return rules.one_fleet != 0 && fleet_names.size() > 1; }
    /// Infinite where there are no layovers.
    [[nodiscard]] Cost hotel_at(const Rules& under, AirportId airport) const {
        return under.extra.airports.empty() ? costs.hotel : under.extra.airports[airport].hotel;
    }

    /// Null if there is none, as from an airport to itself.
    [[nodiscard]] const GroundTransfer* transfer(AirportId from, AirportId to) const;
    /// From a release to the next report, less the time of a ground transfer.
    [[nodiscard]] Minutes rest_between(const Rules& under, const Leg& last, const Leg& next) const {
        const GroundTransfer* road =
            last.destination == next.origin ? nullptr : transfer(last.destination, next.origin);
        return next.departure - last.arrival - under.briefings() - (road == nullptr ? Minutes(0) : road->minutes);
    }

    /// The minutes of a ground transfer that a regulation counts as duty: all of them, or none if it is a local one.
    [[nodiscard]] static Minutes positioning_on(const Rules& under, const GroundTransfer& road);
    [[nodiscard]] Minutes positioning(const Rules& under, AirportId from, AirportId to) const {
        const GroundTransfer* road = from == to ? nullptr : transfer(from, to);
        return road == nullptr ? Minutes(0) : positioning_on(under, *road);
    }

    /// It is any_fleet where fleets are not kept apart.
    [[nodiscard]] FleetId family_of(LegId leg) const {
        if (!separates_fleets()) return any_fleet;
        return families.empty() ? legs[leg].fleet : families[legs[leg].fleet];
    }
    /// That of the first operated leg, or any_fleet.
    [[nodiscard]] FleetId family_of(std::span<const Step> steps) const;
    [[nodiscard]] const Rules& rules_of(FleetId family) const {
        const auto own = family_rules.find(family);
        return own == family_rules.end() ? rules : own->second;
    }
    /// The largest value that a rule has for any family.
    template <class Value>
    [[nodiscard]] Value largest(Value Rules::*rule) const {
        Value most = rules.*rule;
        for (const auto& [family, own] : family_rules) most = std::max(most, own.*rule);
        return most;
    }
    /// The base at this airport whose crews fly the family: its own, or else the one for all. For any_fleet it is
    /// the one for all, or else the first.
    [[nodiscard]] std::optional<BaseId> base_at(AirportId airport, FleetId family) const;
    [[nodiscard]] bool flies(BaseId base, FleetId family) const { return base_at(bases[base].airport, family) == base; }

    /// Minutes.
    [[nodiscard]] double credit_of(Step step) const {
        return legs[step.leg()].duration() * (step.operated() ? 1 : costs.deadhead_credit);
    }

    // Of a pairing that begins with `first` or ends with `last`, on the clock of its base's airport. A release at the
    // very start of a day does not touch it.
    [[nodiscard]] int day_of_report(const Rules& under, AirportId home, const Leg& first) const {
        return clocks[home].day_of(first.departure - under.briefing, under.day_starts);
    }
    [[nodiscard]] int day_of_release(const Rules& under, AirportId home, const Leg& last) const {
        return clocks[home].day_of(last.arrival + under.debriefing - 1, under.day_starts);
    }
    [[nodiscard]] int calendar_days(const Rules& under, BaseId base, const Leg& first, const Leg& last) const {
        return day_of_release(under, bases[base].airport, last) - day_of_report(under, bases[base].airport, first) + 1;
    }

    /// Quotas are the limits on sums over the whole plan: the rows of `availability`, then those of `mix`, and then
    /// HouseRules::plan_limits.
    [[nodiscard]] int quota_count() const { return first_plan_limit() + static_cast<int>(house.plan_limits.size()); }
    [[nodiscard]] int first_mix_quota() const { return static_cast<int>(availability.crews.size()); }
    [[nodiscard]] int first_plan_limit() const { return first_mix_quota() + static_cast<int>(mix.size()); }
    /// Those from quota_count() on are cuts.
    [[nodiscard]] Quota quota_at(int quota) const;
    [[nodiscard]] double quota_limit(int quota) const;
    /// Whether a plan above the limit is illegal.
    [[nodiscard]] bool is_hard(int quota) const;
    /// For each unit above the limit. The solver takes a hard limit, or a cut, for a soft one at the largest_loss().
    [[nodiscard]] Cost quota_price(int quota) const;
    /// The quota on pairings of so many calendar days, or -1.
    [[nodiscard]] int quota_for_days(int days) const {
        const auto row = std::find_if(mix.begin(), mix.end(), [days](const auto& limit) { return limit.days == days; });
        return row == mix.end() ? -1 : static_cast<int>(std::ssize(availability.crews) + (row - mix.begin()));
    }
    /// Calls `visit` with the row of `availability` for each duty of a pairing that has one.
    template <class Visit>
    void for_each_crew_row(BaseId base, std::span<const Step> steps, const Visit& visit) const {
        if (availability.crews.empty()) return;
        const Rules& own = rules_of(family_of(steps));
        const Leg* previous = nullptr;
        for (const Step step : steps) {
            const Leg& leg = legs[step.leg()];
            const int row = availability.row_of(base, leg);
            if (row >= 0 && (previous == nullptr || own.is_layover(leg.departure - previous->arrival))) visit(row);
            previous = &leg;
        }
    }
};

/// The clocks that the legs' own offsets show. A change is put in the night before the first leg that has it.
[[nodiscard]] std::vector<AirportClock> clocks_shown_by_legs(const Instance& instance);

}  // namespace crewpair
