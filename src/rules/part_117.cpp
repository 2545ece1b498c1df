#include <algorithm>
#include <cmath>

#include "rules/law.hpp"
#include "rules/part_117_tables.hpp"
#include "rules/rolling_limit.hpp"

namespace crewpair {
namespace {

constexpr double theater_degrees = 60;
constexpr Minutes acclimating_stay = in_minutes(72);
constexpr Minutes acclimating_rest = in_minutes(36);
constexpr Minutes unacclimated_cut = 30;
constexpr Minutes rest_before_fdp = in_minutes(10);
constexpr Minutes week = in_minutes(168);
constexpr Minutes weekly_rest = in_minutes(30);
constexpr Minutes weekly_fdp = in_minutes(60);
constexpr NightHours circadian_low{in_minutes(2), in_minutes(6)};
constexpr int most_nights = 3;
constexpr Minutes longest_fdp = in_minutes(part_117::loosest_row.augmented.back().front());
constexpr Minutes shortest_long_deadhead = in_minutes(part_117::rows.front().period.front()) + 1;

class Part117 final : public Law {
public:
    Part117(const Instance& instance, const Rules& rules)
        : instance_(instance),
          rules_(rules),
          weekly_fdp_(instance, rules, weekly_fdp, week, std::min(longest_fdp, rules.max_duty_span), rest_before_fdp) {
        tables_[loosest] = part_117::limits_of(part_117::loosest_row, rules.fdp_margin, rules.block_margin);
        for (int row = 0; row < static_cast<int>(part_117::rows.size()); ++row) {
            for (const bool acclimated : {true, false}) {
                tables_[table_of(row, acclimated)] = part_117::limits_of(
                    part_117::rows[row], rules.fdp_margin + (acclimated ? 0 : unacclimated_cut), rules.block_margin);
            }
        }
    }

    [[nodiscard]] std::span<const FdpLimits> tables() const override { return tables_; }
    [[nodiscard]] TableId table_for(AirportId airport, const Leg& first) const override {
        const Minutes time = instance_.clocks[airport].time_of_day(first.departure - rules_.briefing);
        return table_of(part_117::row_by_hour[time / minutes_per_hour], !is_far(airport, first.origin));
    }
    [[nodiscard]] bool may_acclimate(AirportId home, AirportId airport) const override { return is_far(home, airport); }
    [[nodiscard]] Minutes shortest_rest() const override { return rest_before_fdp; }
    [[nodiscard]] TableId table_in_force(std::span<const int> state) const override {
        return static_cast<TableId>(state[table]);
    }
    [[nodiscard]] bool keeps_home_clock(const Trip& trip, std::span<const int> state) const override {
        return state[acclimated_at] == instance_.bases[trip.base].airport;
    }

    [[nodiscard]] int counter_count() const override { return first_weekly + weekly_fdp_.counter_count(); }

    [[nodiscard]] Cost take(const Trip& before, const Trip& after, bool operates, std::span<int> state) const override {
        const Leg& leg = *after.last;
        if (after.duty_legs == 1) {
            before.last == nullptr ? leave_base(after, state) : rest(before, leg, state);
            // A ground transfer may have brought the crew here.
            reach(leg.origin, leg.departure - rules_.briefing, state);
            report(leg, state);
        }
        if (operates && !operate(after, state)) return forbidden;
        state[riding_since] = operates ? never : std::min(state[riding_since], leg.departure);
        reach(leg.destination, leg.arrival, state);
        return 0;
    }

    void mark(const Trip& trip, Wait wait, std::span<const int> state, Marks& marks) const override {
        marks.add_kind(state[acclimated_at]);
        marks.add_kind(state[entered_at]);
        wait.resting ? mark_rest(trip, wait.exact, state, marks) : mark_duty(trip, wait.exact, state, marks);
        if (!wait.exact) return;
        marks.add_kind(state[entered]);
        weekly_fdp_.mark(open_fdp(trip, state), state.subspan(first_weekly), marks);
        mark_weekly_rest(instance_, rules_, trip, wait, state[rested], week - weekly_rest, marks);
    }

    void outline(Outline& outline) const override {
        if (longest_duty() >= shortest_long_deadhead) outline.riding_is_safe = false;
    }

private:
    enum Counter {
        /// The airport on whose clock the tables are read.
        acclimated_at,
        /// Where and when the crew entered another theater, while it is there and not acclimated.
        entered_at,
        entered,
        /// The end of the last weekly rest.
        rested,
        /// FDPs in a row that touched the window of circadian low, before this duty.
        nights,
        /// For a long deadhead before this duty.
        rest_owed,
        // Of this duty.
        table,
        lacks_rest,
        /// The local time after which its FDP touches the window of circadian low, and whether it does.
        night_begins,
        is_night,
        /// The departure of the first deadhead after its last operated leg.
        riding_since,
        flight_duty,
        first_weekly = flight_duty + FlightDuty::counter_count
    };
    static constexpr int nowhere = -1;
    static constexpr Minutes never = std::numeric_limits<Minutes>::max();

    [[nodiscard]] static constexpr TableId table_of(int row, bool acclimated) {
        return static_cast<TableId>(1 + 2 * row + (acclimated ? 0 : 1));
    }
    [[nodiscard]] Minutes longest_duty() const { return rules_.max_duty_span - rules_.briefings(); }
    [[nodiscard]] bool is_far(AirportId a, AirportId b) const {
        constexpr double half_turn = 180;
        const double apart = std::abs(instance_.longitudes[a] - instance_.longitudes[b]);
        return half_turn - std::abs(apart - half_turn) > theater_degrees;
    }
    [[nodiscard]] RollingLimit::Period open_fdp(const Trip& trip, std::span<const int> state) const {
        const Minutes reports = trip.duty_first->departure - rules_.briefing;
        return {reports, reports + FlightDuty::read(state.subspan(flight_duty)).period};
    }
    /// The last arrival up to which this duty's deadheads earn no longer rest (117.25(g)).
    [[nodiscard]] static Minutes long_deadhead_after(std::span<const int> state) {
        if (state[riding_since] == never) return never;
        return state[riding_since] + in_minutes(part_117::rows[(state[table] - 1) / 2].period.front());
    }
    /// If the duty ends here. Less than every FDP needs anyway counts as none.
    [[nodiscard]] static Minutes rest_owed_after(const Trip& trip, std::span<const int> state) {
        const Minutes arrival = trip.last->arrival;
        const Minutes ridden = arrival > long_deadhead_after(state) ? arrival - state[riding_since] : 0;
        return std::max(state[rest_owed], ridden > rest_before_fdp ? ridden : 0);
    }

    void leave_base(const Trip& trip, std::span<int> state) const {
        state[acclimated_at] = instance_.bases[trip.base].airport;
        state[entered_at] = state[entered] = nowhere;
        state[rested] = trip.first->departure - rules_.briefing;
    }

    void rest(const Trip& before, const Leg& next, std::span<int> state) const {
        const Minutes reports = next.departure - rules_.briefing;
        const Minutes length = instance_.rest_between(rules_, *before.last, next);
        weekly_fdp_.close(open_fdp(before, state), state.subspan(first_weekly));
        state[nights] = state[is_night] * (state[nights] + 1);
        const Minutes owed = rest_owed_after(before, state);
        state[rest_owed] = length >= owed ? 0 : owed;
        if (length >= weekly_rest) state[rested] = reports;
        state[lacks_rest] =
            length < std::max(rest_before_fdp, owed) || reports - state[rested] > week - weekly_rest ? 1 : 0;
        if (state[entered_at] != nowhere && is_far(state[acclimated_at], next.origin) &&
            (length >= acclimating_rest || reports - state[entered] >= acclimating_stay)) {
            state[acclimated_at] = next.origin;
            state[entered_at] = state[entered] = nowhere;
        }
    }

    void reach(AirportId airport, Minutes time, std::span<int> state) const {
        if (!is_far(state[acclimated_at], airport)) {
            state[entered_at] = state[entered] = nowhere;
        } else if (state[entered_at] == nowhere || is_far(state[entered_at], airport)) {
            state[entered_at] = airport;
            state[entered] = time;
        }
    }

    void report(const Leg& first, std::span<int> state) const {
        const AirportClock& clock = instance_.clocks[state[acclimated_at]];
        const Minutes reports = first.departure - rules_.briefing;
        const Minutes time = clock.time_of_day(reports);
        state[table] = table_of(part_117::row_by_hour[time / minutes_per_hour], state[entered_at] == nowhere);
        state[night_begins] = circadian_low.touched_after(clock, reports);
        state[is_night] = 0;
        FlightDuty().write(state.subspan(flight_duty));
        state[riding_since] = never;
    }

    [[nodiscard]] bool operate(const Trip& trip, std::span<int> state) const {
        const Leg& leg = *trip.last;
        const FlightDuty duty = FlightDuty::read(state.subspan(flight_duty)).operating(trip, rules_);
        duty.write(state.subspan(flight_duty));
        const Minutes local_end = leg.arrival + instance_.clocks[state[acclimated_at]].offset_at(leg.arrival);
        // A period that has touched the window has done so even if the clocks then go back.
        if (local_end > state[night_begins]) state[is_night] = 1;
        return state[lacks_rest] == 0 && state[nights] + state[is_night] <= most_nights &&
               tables_[state[table]].admit(duty) &&
               weekly_fdp_.admits(open_fdp(trip, state), state.subspan(first_weekly));
    }

    void mark_rest(const Trip& trip, bool exact, std::span<const int> state, Marks& marks) const {
        const Minutes owed = rest_owed_after(trip, state);
        mark_end_of_rest(instance_, rules_, trip, std::max(rest_before_fdp, owed), marks);
        marks.add(owed);
        marks.add(rules_.max_duties > most_nights ? state[is_night] * (state[nights] + 1) : 0);
        if (exact) marks.add_kind(state[entered_at] == nowhere ? 0 : trip.last->arrival);
    }

    /// Labels count operated legs, block time and the crew themselves.
    void mark_duty(const Trip& trip, bool exact, std::span<const int> state, Marks& marks) const {
        const bool counts_nights = rules_.max_duties > most_nights;
        marks.add(state[lacks_rest]);
        marks.add(counts_nights ? state[nights] : 0);
        marks.add(counts_nights ? state[is_night] : 0);
        if (!exact) return;
        // A later report is better only within one row of the tables, on one day.
        marks.add_kind(state[table]);
        marks.add_kind(state[night_begins]);
        marks.add(state[rest_owed]);
        const bool may_grow_long = long_deadhead_after(state) < trip.duty_first->departure + longest_duty();
        marks.add(may_grow_long ? Marks::most - since_start(instance_, state[riding_since]) : 0);
    }

    const Instance& instance_;
    const Rules& rules_;
    RollingLimit weekly_fdp_;
    std::array<FdpLimits, 1 + 2 * part_117::rows.size()> tables_{};
};

}  // namespace

std::unique_ptr<Law> make_part_117(const Instance& instance, const Rules& rules) {
    return std::make_unique<Part117>(instance, rules);
}

}  // namespace crewpair
