#include <algorithm>
#include <cmath>

#include "rules/law.hpp"
#include "rules/part_117_tables.hpp"
#include "rules/positioning.hpp"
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
          roads_(instance, rules),
          weekly_rest_{week - weekly_rest, roads_.longest_pairing()},
          weekly_fdp_(instance, weekly_fdp, week,
                      {rules.max_duties, std::min(longest_fdp, roads_.longest_duty()), rest_before_fdp,
                       roads_.longest_pairing()}) {
        tables_[loosest] = part_117::limits_of(part_117::loosest_row, rules.fdp_margin, rules.block_margin);
        for (int row = 0; row < static_cast<int>(part_117::rows.size()); ++row) {
            for (const bool acclimated : {true, false}) {
                tables_[table_of(row, acclimated)] = part_117::limits_of(
                    part_117::rows[row], rules.fdp_margin + (acclimated ? Minutes(0) : unacclimated_cut),
                    rules.block_margin);
            }
        }
    }

    [[nodiscard]] std::span<const FdpLimits> tables() const override { return tables_; }
    [[nodiscard]] TableId table_for(AirportId airport, const Leg& first) const override {
        // The crew may have reported at any earlier hour.
        if (!roads_.into(first.origin).empty()) return loosest;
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
        const Minutes road = roads_.before(before, leg);
        if (after.duty_legs == 1) {
            const Minutes reports = leg.departure - rules_.briefing - road;
            before.last == nullptr ? leave_base(after, reports, state) : rest(before, leg, reports, state);
            // A ground transfer may have brought the crew here.
            reach(leg.origin, leg.departure - rules_.briefing, state);
            report(reports, state);
        }
        if (operates && !operate(leg, state)) return forbidden;
        state[deadheading_since] = operates ? never : std::min<Minutes>(state[deadheading_since], leg.departure - road);
        reach(leg.destination, leg.arrival, state);
        return 0;
    }

    /// A deadhead at the end only asks for a rest, and that is at the base.
    [[nodiscard]] Cost finish(const Trip& /*trip*/, std::span<const int> /*state*/) const override { return 0; }

    void list_resources(const Trip& trip, Wait wait, std::span<const int> state,
                        ResourceKey& resources) const override {
        resources.add_kind(state[acclimated_at]);
        resources.add_kind(state[entered_at]);
        wait.resting ? list_rest(trip, wait.exact, state, resources) : list_duty(trip, wait.exact, state, resources);
        if (!wait.exact) return;
        resources.add_kind(state[entered]);
        weekly_fdp_.list_resources(open_fdp(state), state.subspan(first_weekly), resources);
        weekly_rest_.list_resources(instance_, trip, wait, state[rested], resources);
    }

    void outline(Outline& outline) const override {
        // A crew that deadheads a whole day between two rows of nights joins them.
        if (longest_duty() + roads_.longest() >= shortest_long_deadhead || rules_.max_duties > most_nights + 1)
            outline.deadheading_is_safe = false;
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
        reported,
        table,
        lacks_rest,
        /// The instant after which its FDP touches the window of circadian low.
        night_begins,
        /// The beginning of the deadheads after its last operated leg.
        deadheading_since,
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
    [[nodiscard]] static RollingLimit::Period open_fdp(std::span<const int> state) {
        return {state[reported], state[reported] + FlightDuty::read(state.subspan(flight_duty)).period};
    }
    /// If the duty ends here. One without an FDP is no part of the row, and does not end it.
    [[nodiscard]] static int nights_after(std::span<const int> state) {
        const RollingLimit::Period period = open_fdp(state);
        if (period.length() == 0) return state[nights];
        return period.end > state[night_begins] ? state[nights] + 1 : 0;
    }
    /// The last arrival up to which this duty's deadheads earn no longer rest (117.25(g)).
    [[nodiscard]] static Minutes long_deadhead_after(std::span<const int> state) {
        if (state[deadheading_since] == never) return never;
        return state[deadheading_since] + in_minutes(part_117::rows[(state[table] - 1) / 2].period.front());
    }
    /// If the duty ends here. Less than every FDP needs anyway counts as none.
    [[nodiscard]] static Minutes rest_owed_after(const Trip& trip, std::span<const int> state) {
        const Minutes arrival = trip.last->arrival;
        const Minutes deadheaded =
            arrival > long_deadhead_after(state) ? arrival - state[deadheading_since] : Minutes(0);
        return std::max<Minutes>(state[rest_owed], deadheaded > rest_before_fdp ? deadheaded : Minutes(0));
    }

    void leave_base(const Trip& trip, Minutes reports, std::span<int> state) const {
        state[acclimated_at] = instance_.bases[trip.base].airport;
        state[entered_at] = state[entered] = nowhere;
        state[rested] = reports;
    }

    void rest(const Trip& before, const Leg& next, Minutes reports, std::span<int> state) const {
        const Minutes length = instance_.rest_between(rules_, *before.last, next);
        weekly_fdp_.close(open_fdp(state), state.subspan(first_weekly));
        state[nights] = nights_after(state);
        const Minutes owed = rest_owed_after(before, state);
        state[rest_owed] = length >= owed ? Minutes(0) : owed;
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

    void report(Minutes reports, std::span<int> state) const {
        const AirportClock& clock = instance_.clocks[state[acclimated_at]];
        const Minutes time = clock.time_of_day(reports);
        state[reported] = reports;
        state[table] = table_of(part_117::row_by_hour[time / minutes_per_hour], state[entered_at] == nowhere);
        state[night_begins] = circadian_low.touched_after(clock, reports);
        FlightDuty().write(state.subspan(flight_duty));
        state[deadheading_since] = never;
    }

    [[nodiscard]] bool operate(const Leg& leg, std::span<int> state) const {
        const FlightDuty duty = FlightDuty::read(state.subspan(flight_duty)).operating(leg, state[reported], rules_);
        duty.write(state.subspan(flight_duty));
        return state[lacks_rest] == 0 && nights_after(state) <= most_nights && tables_[state[table]].admit(duty) &&
               weekly_fdp_.admits(open_fdp(state), state.subspan(first_weekly));
    }

    void list_rest(const Trip& trip, bool exact, std::span<const int> state, ResourceKey& resources) const {
        const Minutes owed = rest_owed_after(trip, state);
        list_end_of_rest(instance_, rules_, trip, std::max(rest_before_fdp, owed), resources);
        resources.add(owed);
        resources.add(rules_.max_duties > most_nights ? nights_after(state) : 0);
        if (exact) resources.add_kind(state[entered_at] == nowhere ? Minutes(0) : trip.last->arrival);
    }

    /// Labels count operated legs, block time and the crew themselves.
    void list_duty(const Trip& trip, bool exact, std::span<const int> state, ResourceKey& resources) const {
        const bool counts_nights = rules_.max_duties > most_nights;
        resources.add(state[lacks_rest]);
        resources.add(counts_nights ? state[nights] : 0);
        resources.add(counts_nights ? nights_after(state) : 0);
        roads_.list_resources(trip.duty_first->departure - rules_.briefing - state[reported], resources);
        if (!exact) return;
        // A later report is better only within one row of the tables, on one day.
        resources.add_kind(state[table]);
        resources.add_kind(state[night_begins]);
        resources.add(state[rest_owed]);
        const bool may_grow_long = long_deadhead_after(state) < trip.duty_first->departure + longest_duty();
        resources.add(may_grow_long ? ResourceKey::most - since_start(instance_, state[deadheading_since])
                                    : Minutes(0));
    }

    const Instance& instance_;
    const Rules& rules_;
    Positioning roads_;
    WeeklyRest weekly_rest_;
    RollingLimit weekly_fdp_;
    std::array<FdpLimits, 1 + 2 * part_117::rows.size()> tables_{};
};

}  // namespace

std::unique_ptr<Law> make_part_117(const Instance& instance, const Rules& rules) {
    return std::make_unique<Part117>(instance, rules);
}

}  // namespace crewpair
