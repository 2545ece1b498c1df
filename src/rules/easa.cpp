#include <algorithm>

#include "rules/easa_tables.hpp"
#include "rules/easa_zones.hpp"
#include "rules/law.hpp"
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
/// A local night is eight hours from 22:00 to 08:00. So it begins by midnight, and ends at this time at the earliest.
constexpr Minutes earliest_morning = in_minutes(6);

/// The reference clock moves with a crew, so its "home clock" is any within this of its base's. Two such clocks lie
/// within the band of one another, so a crew that reports only on them always reads table 2 in local time.
constexpr Minutes home_band = acclimatised_band / 2;

/// Whether a rest that is `length` long, and ends at this time of day, is 36 hours with two local nights.
constexpr bool is_recovery_rest(Minutes length, Minutes ends) {
    const Minutes since_last_whole_night = ends + (ends < earliest_morning ? minutes_per_day : 0);
    return length >= std::max(recovery_rest, since_last_whole_night + minutes_per_day);
}

class Easa final : public Law {
public:
    Easa(const Instance& instance, const Rules& rules)
        : instance_(instance),
          rules_(rules),
          weekly_duty_(instance, rules, weekly_duty, week, rules.max_duty_span, rest_away) {
        for (TableId id = 0; id <= unknown_state_table; ++id) tables_[id] = limits_of(id, rules.fdp_margin);
    }

    [[nodiscard]] std::span<const FdpLimits> tables() const override { return tables_; }
    [[nodiscard]] TableId table_for(AirportId airport, const Leg& first) const override {
        const Minutes reports = first.departure - rules_.briefing;
        const bool is_in_band = difference_at(reports, clock(airport), clock(first.origin)) <= acclimatised_band;
        return table_at(clock(is_in_band ? first.origin : airport).time_of_day(reports));
    }
    [[nodiscard]] bool may_acclimate(AirportId home, AirportId airport) const override {
        // A crew that can go by road from its base to another clock may begin on that one.
        return !reports_within(home_band, clock(home), instance_, airport) ||
               !reports_within(home_band, clock(home), instance_, home);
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
            if (before.last == nullptr) {
                leave_base(after, state);
            } else if (!rest(before, leg, state)) {
                return forbidden;
            }
            report(leg, state);
        }
        const RollingLimit::Period duty = open_duty(after);
        if (difference_at(leg.arrival, clock(after.duty_first->origin), clock(leg.destination)) >= tiring_difference)
            state[has_crossed_zones] = 1;
        // A duty that has touched the night has done so even if the clocks then go back.
        if (duty.end + clock(state[reference]).offset_at(duty.end) > state[night_begins]) state[is_night] = 1;
        const bool is_legal = (!operates || operate(after, state)) && keeps_to_night_legs(state) &&
                              duty.end - state[recovered] <= week &&
                              weekly_duty_.admits(duty, state.subspan(first_weekly));
        return is_legal ? 0 : forbidden;
    }

    void mark(const Trip& trip, Wait wait, std::span<const int> state, Marks& marks) const override {
        wait.resting ? mark_rest(trip, wait.exact, state, marks) : mark_duty(trip, wait.exact, state, marks);
        if (!wait.exact) return;
        weekly_duty_.mark(open_duty(trip), state.subspan(first_weekly), marks);
        mark_weekly_rest(instance_, rules_, trip, wait, state[recovered], week, marks);
    }

    /// A crew that rides a long sector loses the extra hour for the leg after it. Nothing else gets tighter.
    void outline(Outline& outline) const override {
        const Minutes least_augmented = tables_[loosest].augmented.front().period.back();
        if (rules_.max_duty_legs == 1 || rules_.max_duty_span - rules_.debriefing <= least_augmented) return;
        const auto earns_extra = [](const Leg& leg) { return leg.pilots > 2 && leg.duration() > long_sector; };
        if (std::any_of(instance_.legs.begin(), instance_.legs.end(), earns_extra)) outline.riding_is_safe = false;
    }

private:
    enum Counter {
        /// Where and when the crew last reported acclimatised to the local time.
        reference,
        reported_there,
        /// The end of the last recovery rest.
        recovered,
        /// The Night of the duty before.
        last_night,
        // Of this duty.
        table,
        has_long_sector,
        /// On any leg so far. It counts once an operated leg takes that one into the FDP.
        has_crossed_zones,
        needs_longer_rest,
        /// The local time after which it is a night duty, and whether it is.
        night_begins,
        is_night,
        flight_duty,
        first_weekly = flight_duty + FlightDuty::counter_count
    };
    /// What a duty is to the limit on consecutive nights, from the best to the worst.
    enum Night { no_night, quiet_night, busy_night };
    /// The kind of what can no longer matter.
    static constexpr int any = -1;

    [[nodiscard]] const AirportClock& clock(AirportId airport) const { return instance_.clocks[airport]; }
    [[nodiscard]] bool counts_nights() const { return rules_.max_duty_legs > most_night_legs; }
    [[nodiscard]] RollingLimit::Period open_duty(const Trip& trip) const {
        return {trip.duty_first->departure - rules_.briefing, trip.last->arrival + rules_.debriefing};
    }
    /// If the duty ends here.
    [[nodiscard]] Minutes rest_owed_after(const Trip& trip, std::span<const int> state) const {
        return std::max(open_duty(trip).length(), state[needs_longer_rest] != 0 ? longer_rest : rest_away);
    }
    [[nodiscard]] static int night_of(std::span<const int> state) {
        if (state[is_night] == 0) return no_night;
        return FlightDuty::read(state.subspan(flight_duty)).operated > most_night_legs ? busy_night : quiet_night;
    }
    [[nodiscard]] static bool keeps_to_night_legs(std::span<const int> state) {
        const int night = night_of(state);
        return std::min(night, state[last_night]) == no_night || std::max(night, state[last_night]) != busy_night;
    }

    void leave_base(const Trip& trip, std::span<int> state) const {
        state[reference] = instance_.bases[trip.base].airport;
        state[reported_there] = state[recovered] = trip.first->departure - rules_.briefing;
    }

    [[nodiscard]] bool rest(const Trip& before, const Leg& next, std::span<int> state) const {
        const Minutes reports = next.departure - rules_.briefing;
        const Minutes length = instance_.rest_between(rules_, *before.last, next);
        weekly_duty_.close(open_duty(before), state.subspan(first_weekly));
        state[last_night] = night_of(state);
        if (is_recovery_rest(length, clock(next.origin).time_of_day(reports))) state[recovered] = reports;
        return length >= rest_owed_after(before, state);
    }

    void report(const Leg& first, std::span<int> state) const {
        const Minutes reports = first.departure - rules_.briefing;
        const Minutes difference = difference_at(reports, clock(state[reference]), clock(first.origin));
        if (reports - state[reported_there] >= time_to_acclimatise(difference)) {
            state[reference] = first.origin;
            state[reported_there] = reports;
        }
        const AirportClock& own = clock(state[reference]);
        const bool is_known = reports - state[reported_there] < keeps_clock_for;
        state[table] = is_known ? table_at(own.time_of_day(reports)) : unknown_state_table;
        state[night_begins] = night_hours.touched_after(own, reports);
        state[has_long_sector] = state[has_crossed_zones] = state[needs_longer_rest] = state[is_night] = 0;
        FlightDuty().write(state.subspan(flight_duty));
    }

    [[nodiscard]] bool operate(const Trip& trip, std::span<int> state) const {
        const FlightDuty duty = FlightDuty::read(state.subspan(flight_duty)).operating(trip, rules_);
        duty.write(state.subspan(flight_duty));
        const FdpLimits& limits = tables_[state[table]];
        if (trip.last->duration() > long_sector) state[has_long_sector] = 1;
        const bool rests_in_flight = duty.period > limits.two_pilot_period(duty.operated);
        if (rests_in_flight || state[has_crossed_zones] != 0) state[needs_longer_rest] = 1;
        return limits.admit(duty, state[has_long_sector] != 0);
    }

    /// Neither a clock nor the time since it was left is better than another.
    void mark_reference(const Trip& trip, bool matters, bool exact, std::span<const int> state, Marks& marks) const {
        const Minutes latest_report = trip.first->departure + rules_.max_pairing_span;
        const bool may_lapse = state[reported_there] + keeps_clock_for <= latest_report;
        marks.add_kind(matters ? zone_of(instance_, state[reference]) : any);
        if (exact) marks.add_kind(matters && may_lapse ? since_start(instance_, state[reported_there]) : any);
    }

    void mark_rest(const Trip& trip, bool exact, std::span<const int> state, Marks& marks) const {
        const bool moves_on =
            reports_within(acclimatised_band, clock(state[reference]), instance_, trip.last->destination);
        mark_reference(trip, !moves_on, exact, state, marks);
        mark_end_of_rest(instance_, rules_, trip, rest_owed_after(trip, state), marks);
        if (counts_nights()) marks.add(night_of(state));
    }

    /// Labels count operated legs and the crew themselves.
    void mark_duty(const Trip& trip, bool exact, std::span<const int> state, Marks& marks) const {
        if (counts_nights()) {
            marks.add(state[last_night]);
            marks.add(state[is_night]);
        }
        if (!exact) return;
        mark_reference(trip, true, exact, state, marks);
        marks.add_kind(zone_of(instance_, trip.duty_first->origin));
        if (counts_nights()) marks.add_kind(state[night_begins]);
        marks.add(state[table]);
        marks.add(1 - state[has_long_sector]);
        marks.add(state[has_crossed_zones]);
        marks.add(state[needs_longer_rest]);
    }

    const Instance& instance_;
    const Rules& rules_;
    RollingLimit weekly_duty_;
    std::array<FdpLimits, unknown_state_table + 1> tables_{};
};

}  // namespace
}  // namespace easa

std::unique_ptr<Law> make_easa(const Instance& instance, const Rules& rules) {
    return std::make_unique<easa::Easa>(instance, rules);
}

}  // namespace crewpair
