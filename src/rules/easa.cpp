#include <algorithm>

#include "rules/easa_tables.hpp"
#include "rules/easa_zones.hpp"
#include "rules/law.hpp"
#include "rules/positioning.hpp"
#include "rules/rolling_limit.hpp"

namespace crewpair {
namespace easa {
namespace {

constexpr Minutes rest_away = in_minutes(10);
/// After in-flight rest, and after an FDP across so much of a time difference.
constexpr Minutes longer_rest = in_minutes(14);
constexpr Minutes tiring_difference = in_minutes(4);
constexpr NightHours night_hours{in_minutes(2), in_minutes(5)};
constexpr int most_night_legs = 4;
constexpr Minutes week = in_minutes(168);
constexpr Minutes weekly_duty = in_minutes(60);
constexpr Minutes recovery_rest = in_minutes(36);
/// After so many late finishes, night duties and early starts, the recovery rest is longer.
constexpr int most_disruptive_duties = 4;
constexpr Minutes extended_recovery_rest = in_minutes(60);
constexpr NightHours disruptive_hours{in_minutes(23) - 1, in_minutes(7)};
/// A local night is so long, and lies from the evening of one day to the morning of the next.
constexpr Minutes local_night = in_minutes(8);
constexpr Minutes evening = in_minutes(22);
constexpr Minutes next_morning = minutes_per_day + in_minutes(8);

/// The reference clock moves with a crew, so its "home clock" is any within this of its base's. Two such clocks lie
/// within the band of one another, so a crew that reports only on them always reads table 2 in local time.
constexpr Minutes home_band = acclimatised_band / 2;

bool has_two_local_nights(RollingLimit::Period rest, const AirportClock& clock) {
    int nights = 0;
    for (Minutes day = clock.local_time(rest.end) - clock.time_of_day(rest.end); nights < 2; day -= minutes_per_day) {
        const Minutes wakes = std::min(rest.end, clock.first_showing(day + next_morning));
        if (wakes - local_night < rest.begin) return false;
        if (wakes - local_night >= clock.first_showing(day + evening)) ++nights;
    }
    return true;
}

class Easa final : public Law {
public:
    Easa(const Instance& instance, const Rules& rules)
        : instance_(instance),
          rules_(rules),
          roads_(instance, rules),
          recovery_{week, roads_.longest_pairing()},
          weekly_duty_(instance, weekly_duty, week,
                       {rules.max_duties, roads_.longest_duty(), rest_away, roads_.longest_pairing()}) {
        for (TableId id = 0; id <= unknown_state_table; ++id) tables_[id] = limits_of(id, rules.fdp_margin);
    }

    [[nodiscard]] std::span<const FdpLimits> tables() const override { return tables_; }
    [[nodiscard]] TableId table_for(AirportId airport, const Leg& first) const override {
        // The crew may have reported at any earlier hour.
        if (!roads_.into(first.origin).empty()) return loosest;
        const Minutes reports = first.departure - rules_.briefing;
        const bool is_in_band = difference_at(reports, clock(airport), clock(first.origin)) <= acclimatised_band;
        return table_at(clock(is_in_band ? first.origin : airport).time_of_day(reports));
    }
    [[nodiscard]] bool may_acclimate(AirportId home, AirportId airport) const override {
        const auto is_far = [&](AirportId place) { return widest_difference(clock(home), clock(place)) > home_band; };
        // A crew that can go by road from its base to another clock may begin on that one.
        return !reports_within(home_band, clock(home), instance_, airport) ||
               !reports_within(home_band, clock(home), instance_, home) ||
               std::ranges::any_of(roads_.into(airport), is_far);
    }
    [[nodiscard]] Minutes shortest_rest() const override { return rest_away; }
    [[nodiscard]] TableId table_in_force(std::span<const int> state) const override {
        return static_cast<TableId>(state[table]);
    }
    [[nodiscard]] bool keeps_home_clock(const Trip& trip, std::span<const int> state) const override {
        return widest_difference(clock(instance_.bases[trip.base].airport), clock(state[reference])) <= home_band;
    }

    [[nodiscard]] int counter_count() const override { return first_weekly + weekly_duty_.counter_count(); }

    [[nodiscard]] Cost take(const Trip& before, const Trip& after, bool operates, std::span<int> state) const override {
        const Leg& leg = *after.last;
        if (after.duty_legs == 1) {
            const Minutes road = roads_.before(before, leg);
            const Report next{road > 0 ? roads_.place_of(before) : leg.origin, leg.departure - rules_.briefing - road};
            if (before.last == nullptr) {
                leave_base(after, next, state);
            } else if (!rest(before, instance_.rest_between(rules_, *before.last, leg), next, state)) {
                return forbidden;
            }
            report(next, state);
        }
        if (difference_at(leg.arrival, clock(state[reported_at]), clock(leg.destination)) >= tiring_difference)
            state[has_crossed_zones] = 1;
        return (!operates || operate(leg, state)) && admits(open_duty(after, state), state) ? 0 : forbidden;
    }

    [[nodiscard]] Cost finish(const Trip& trip, std::span<const int> state) const override {
        const Minutes road = roads_.home_after(trip);
        return road == 0 || admits({state[reported], open_duty(trip, state).end + road}, state) ? 0 : forbidden;
    }

    void list_resources(const Trip& trip, Wait wait, std::span<const int> state,
                        ResourceKey& resources) const override {
        wait.resting ? list_rest(trip, wait.exact, state, resources) : list_duty(trip, wait.exact, state, resources);
        if (!wait.exact) return;
        weekly_duty_.list_resources(open_duty(trip, state), state.subspan(first_weekly), resources);
        list_recovery(trip, wait, state, resources);
    }

    /// A crew that deadheads on a long sector loses the extra hour for the leg after it. Nothing else gets tighter.
    void outline(Outline& outline) const override {
        const Minutes least_augmented = tables_[loosest].augmented.front().period.back();
        if (rules_.max_duty_legs == 1 || roads_.longest_duty() - rules_.debriefing <= least_augmented) return;
        const auto earns_extra = [](const Leg& leg) { return leg.pilots > 2 && leg.duration() > long_sector; };
        if (std::any_of(instance_.legs.begin(), instance_.legs.end(), earns_extra)) outline.deadheading_is_safe = false;
    }

private:
    enum Counter {
        /// Where and when the crew last reported acclimatised to the local time.
        reference,
        reported_there,
        /// The end of the last recovery rest, and the disruptive duties from then until this one.
        recovered,
        disruptive,
        /// The Night of the duty before.
        last_night,
        // Of this duty.
        reported_at,
        reported,
        table,
        has_long_sector,
        /// On any leg so far. It counts once an operated leg takes that one into the FDP.
        has_crossed_zones,
        needs_longer_rest,
        /// The instants after which it is a night duty, and a disruptive one.
        night_begins,
        disruption_begins,
        flight_duty,
        first_weekly = flight_duty + FlightDuty::counter_count
    };
    /// What a duty is to the limit on consecutive nights, from the best to the worst.
    enum Night { no_night, quiet_night, busy_night };
    struct Report {
        AirportId airport;
        Minutes time;
    };
    /// The kind of what can no longer matter.
    static constexpr int any = -1;

    [[nodiscard]] const AirportClock& clock(AirportId airport) const { return instance_.clocks[airport]; }
    [[nodiscard]] bool counts_nights() const { return rules_.max_duty_legs > most_night_legs; }
    [[nodiscard]] RollingLimit::Period open_duty(const Trip& trip, std::span<const int> state) const {
        return {state[reported], trip.last->arrival + rules_.debriefing};
    }

    // If the duty ends here.
    [[nodiscard]] static Minutes rest_owed_after(RollingLimit::Period duty, std::span<const int> state) {
        return std::max(duty.length(), state[needs_longer_rest] != 0 ? longer_rest : rest_away);
    }
    [[nodiscard]] static int night_of(RollingLimit::Period duty, std::span<const int> state) {
        if (duty.end <= state[night_begins]) return no_night;
        return FlightDuty::read(state.subspan(flight_duty)).operated > most_night_legs ? busy_night : quiet_night;
    }
    [[nodiscard]] static int disruptive_after(RollingLimit::Period duty, std::span<const int> state) {
        return std::min(most_disruptive_duties, state[disruptive] + (duty.end > state[disruption_begins] ? 1 : 0));
    }
    [[nodiscard]] bool admits(RollingLimit::Period duty, std::span<const int> state) const {
        const int night = night_of(duty, state);
        return (std::min(night, state[last_night]) == no_night || std::max(night, state[last_night]) != busy_night) &&
               duty.end - state[recovered] <= week && weekly_duty_.admits(duty, state.subspan(first_weekly));
    }

    void leave_base(const Trip& trip, Report first, std::span<int> state) const {
        state[reference] = instance_.bases[trip.base].airport;
        state[reported_there] = state[recovered] = first.time;
    }

    [[nodiscard]] bool rest(const Trip& before, Minutes length, Report next, std::span<int> state) const {
        const RollingLimit::Period duty = open_duty(before, state);
        weekly_duty_.close(duty, state.subspan(first_weekly));
        state[last_night] = night_of(duty, state);
        state[disruptive] = disruptive_after(duty, state);
        if (length >= (state[disruptive] == most_disruptive_duties ? extended_recovery_rest : recovery_rest) &&
            has_two_local_nights({next.time - length, next.time}, clock(next.airport))) {
            state[recovered] = next.time;
            state[disruptive] = 0;
        }
        return length >= rest_owed_after(duty, state);
    }

    void report(Report now, std::span<int> state) const {
        state[reported_at] = now.airport;
        state[reported] = now.time;
        const Minutes difference = difference_at(now.time, clock(state[reference]), clock(now.airport));
        if (now.time - state[reported_there] >= time_to_acclimatise(difference)) {
            state[reference] = now.airport;
            state[reported_there] = now.time;
        }
        const AirportClock& own = clock(state[reference]);
        const bool is_known = now.time - state[reported_there] < keeps_clock_for;
        state[table] = is_known ? table_at(own.time_of_day(now.time)) : unknown_state_table;
        state[night_begins] = night_hours.touched_after(own, now.time);
        state[disruption_begins] = disruptive_hours.touched_after(own, now.time);
        state[has_long_sector] = state[has_crossed_zones] = state[needs_longer_rest] = 0;
        FlightDuty().write(state.subspan(flight_duty));
    }

    [[nodiscard]] bool operate(const Leg& leg, std::span<int> state) const {
        const FlightDuty duty = FlightDuty::read(state.subspan(flight_duty)).operating(leg, state[reported], rules_);
        duty.write(state.subspan(flight_duty));
        const FdpLimits& limits = tables_[state[table]];
        if (leg.duration() > long_sector) state[has_long_sector] = 1;
        const bool rests_in_flight = duty.period > limits.two_pilot_period(duty.operated);
        if (rests_in_flight || state[has_crossed_zones] != 0) state[needs_longer_rest] = 1;
        return limits.admit(duty, state[has_long_sector] != 0);
    }

    /// Neither a clock nor the time since it was left is better than another.
    void list_reference(const Trip& trip, bool matters, bool exact, std::span<const int> state,
                        ResourceKey& resources) const {
        const Minutes latest_report = trip.first->departure + rules_.max_pairing_span;
        const bool may_lapse = state[reported_there] + keeps_clock_for <= latest_report;
        resources.add_kind(matters ? zone_of(instance_, state[reference]) : any);
        if (exact) resources.add_kind(matters && may_lapse ? int{since_start(instance_, state[reported_there])} : any);
    }

    void list_rest(const Trip& trip, bool exact, std::span<const int> state, ResourceKey& resources) const {
        const bool moves_on =
            reports_within(acclimatised_band, clock(state[reference]), instance_, trip.last->destination);
        list_reference(trip, !moves_on, exact, state, resources);
        const RollingLimit::Period duty = open_duty(trip, state);
        list_end_of_rest(instance_, rules_, trip, rest_owed_after(duty, state), resources);
        if (counts_nights()) resources.add(night_of(duty, state));
    }

    /// Labels count operated legs and the crew themselves.
    void list_duty(const Trip& trip, bool exact, std::span<const int> state, ResourceKey& resources) const {
        if (counts_nights()) {
            resources.add(state[last_night]);
            resources.add(night_of(open_duty(trip, state), state) == no_night ? 0 : 1);
        }
        roads_.list_resources(trip.duty_first->departure - rules_.briefing - state[reported], resources);
        if (!exact) return;
        list_reference(trip, true, exact, state, resources);
        resources.add_kind(zone_of(instance_, state[reported_at]));
        if (counts_nights()) resources.add_kind(state[night_begins]);
        resources.add(state[table]);
        resources.add(1 - state[has_long_sector]);
        resources.add(state[has_crossed_zones]);
        resources.add(state[needs_longer_rest]);
    }

    void list_recovery(const Trip& trip, Wait wait, std::span<const int> state, ResourceKey& resources) const {
        recovery_.list_resources(instance_, trip, wait, state[recovered], resources);
        if (!recovery_.can_bind()) return;
        const auto add = [&](int list_resources) {
            resources.add(recovery_.is_safe(trip, state[recovered]) ? 0 : list_resources);
        };
        if (wait.resting) return add(disruptive_after(open_duty(trip, state), state));
        add(state[disruptive]);
        const bool is_disruptive = open_duty(trip, state).end > state[disruption_begins];
        add(ResourceKey::most - (is_disruptive ? Minutes(0) : since_start(instance_, state[disruption_begins])));
    }

    const Instance& instance_;
    const Rules& rules_;
    Positioning roads_;
    WeeklyRest recovery_;
    RollingLimit weekly_duty_;
    std::array<FdpLimits, unknown_state_table + 1> tables_{};
};

}  // namespace
}  // namespace easa

std::unique_ptr<Law> make_easa(const Instance& instance, const Rules& rules) {
    return std::make_unique<easa::Easa>(instance, rules);
}

}  // namespace crewpair
