#include "checker/far117_examination.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "checker/law_examination.hpp"

namespace crewpair {
namespace {

using namespace law_measures;

/// Limits in hours, for reports from an hour of the day until the next row's.
template <std::size_t Columns>
struct ReportBand {
    int from_hour;
    std::array<double, Columns> limits;
};

/// Flight time with two pilots.
constexpr auto table_a = std::to_array<ReportBand<1>>({{0, {8}}, {5, {9}}, {20, {8}}});
/// Flight time with three and with four.
constexpr std::array augmented_flight_time{hours(13), hours(17)};

/// The flight duty period with two pilots, for one segment up to seven or more.
constexpr auto table_b = std::to_array<ReportBand<7>>({
    {0, {9, 9, 9, 9, 9, 9, 9}},
    {4, {10, 10, 10, 10, 9, 9, 9}},
    {5, {12, 12, 12, 12, 11.5, 11, 10.5}},
    {6, {13, 13, 12, 12, 11.5, 11, 10.5}},
    {7, {14, 14, 13, 13, 12.5, 12, 11.5}},
    {12, {13, 13, 13, 13, 12.5, 12, 11.5}},
    {13, {12, 12, 12, 12, 11.5, 11, 10.5}},
    {17, {12, 12, 11, 11, 10, 9, 9}},
    {22, {11, 11, 10, 10, 9, 9, 9}},
    {23, {10, 10, 10, 9, 9, 9, 9}},
});

/// The flight duty period with three and with four pilots, for rest facilities of class 1, then 2, then 3.
constexpr auto table_c = std::to_array<ReportBand<6>>({
    {0, {15, 17, 14, 15.5, 13, 13.5}},
    {6, {16, 18.5, 15, 16.5, 14, 14.5}},
    {7, {17, 19, 16.5, 18, 15, 15.5}},
    {13, {16, 18.5, 15, 16.5, 14, 14.5}},
    {17, {15, 17, 14, 15.5, 13, 13.5}},
});

/// Every column of every table is at its highest for a report at this time.
constexpr Minutes best_report = hours(7);

constexpr int fewest_augmented_pilots = 3;
constexpr int most_augmented_segments = 3;
constexpr double theater_degrees = 60;
constexpr Minutes stay_that_acclimates = hours(72);
constexpr Minutes rest_that_acclimates = hours(36);
constexpr Minutes unacclimated_cut = 30;
constexpr Minutes rest_before_flying = hours(10);
constexpr Minutes week = hours(168);
constexpr Minutes weekly_rest = hours(30);
constexpr Minutes weekly_flight_duty = hours(60);
constexpr Stretch circadian_low{hours(2), hours(6)};
constexpr int most_nights_in_a_row = 3;

template <class Table>
Minutes look_up(const Table& table, Minutes time_of_day, std::size_t column) {
    const auto band = std::find_if(table.rbegin(), table.rend(),
                                   [=](const auto& row) { return hours(row.from_hour) <= time_of_day; });
    return hours(band->limits[std::min(column, band->limits.size() - 1)]);
}

/// 117.11, 117.13 and 117.17.
void check_tables(const Itinerary& trip, Itinerary::Steps period, Minutes report, Minutes time_of_day,
                  bool is_acclimated, ViolationLog& log) {
    const Rules& rules = trip.rules();
    const auto [pilots, facility] = weakest_crew(trip, period);
    const int segments = Itinerary::landings(period);
    Minutes longest = look_up(table_b, time_of_day, segments - 1);
    Minutes flight_time = look_up(table_a, time_of_day, 0);
    if (pilots >= fewest_augmented_pilots && segments <= most_augmented_segments) {
        const std::size_t crew = pilots - fewest_augmented_pilots;
        longest = look_up(table_c, time_of_day, (facility - 1) * augmented_flight_time.size() + crew);
        flight_time = augmented_flight_time[crew];
    }
    log.require_at_most("far117_flight_duty_period",
                        longest - (is_acclimated ? Minutes(0) : unacclimated_cut) - rules.fdp_margin,
                        trip.leg(period.back()).arrival - report, period.back());
    log.require_at_most("far117_flight_time", flight_time - rules.block_margin, trip.block(period), period.back());
}

/// Follows a crew through its duties, with all that the law remembers of the earlier ones.
class CrewHistory {
public:
    CrewHistory(const Itinerary& trip, ViolationLog& log)
        : trip_(trip), log_(log), acclimated_to_(trip.home()), rested_at_(duty_of(trip, 0).time.begin) {}

    void take_duty(std::size_t index) {
        const Duty duty = duty_of(trip_, index);
        const auto period = up_to_last_landing(duty.steps);
        if (index > 0) take_rest(duty, trip_.rest_before(index), !period.empty());
        // A ground transfer may have brought the crew here.
        arrive({trip_.leg(duty.steps.front()).origin, trip_.report(duty.steps)});
        if (!period.empty()) take_flight_duty_period(period, duty.time.begin);
        take_deadheads(duty.steps.subspan(period.size()), duty.time.begin);
        for (const Step step : duty.steps) arrive({trip_.leg(step).destination, trip_.leg(step).arrival});
    }

private:
    struct Arrival {
        AirportId airport;
        Minutes time;
    };

    [[nodiscard]] const AirportClock& clock() const { return trip_.instance().clocks[acclimated_to_]; }

    [[nodiscard]] bool are_theaters_apart(AirportId one, AirportId other) const {
        constexpr double half_circle = 180;
        const std::vector<double>& longitudes = trip_.instance().longitudes;
        return half_circle - std::abs(std::abs(longitudes[one] - longitudes[other]) - half_circle) > theater_degrees;
    }

    /// 117.25.
    void take_rest(const Duty& next, Minutes rest, bool flies_next) {
        const Minutes report = next.time.begin;
        const Step first = next.steps.front();
        const AirportId place = trip_.leg(first).origin;
        if (!is_acclimated_ && are_theaters_apart(acclimated_to_, place) &&
            (report - entry_.time >= stay_that_acclimates || rest >= rest_that_acclimates)) {
            acclimated_to_ = place;
            is_acclimated_ = true;
        }
        if (rest >= weekly_rest) rested_at_ = report;
        if (rest >= rest_owed_) rest_owed_ = 0;
        if (!flies_next) return;
        log_.require_at_least("far117_rest", rest_before_flying, rest, first);
        log_.require_at_least("far117_deadhead_rest", rest_owed_, rest, first);
        log_.require_at_most("far117_weekly_rest", week - weekly_rest, report - rested_at_, first);
    }

    /// The tables, 117.23 and 117.27.
    void take_flight_duty_period(Itinerary::Steps period, Minutes report) {
        const Minutes end = trip_.leg(period.back()).arrival;
        check_tables(trip_, period, report, clock().time_of_day(report), is_acclimated_, log_);
        periods_.push_back({report, end});
        log_.require_at_most("far117_weekly_duty", weekly_flight_duty, time_since(end - week, periods_), period.back());
        nights_ = touches(circadian_low, clock(), {report, end}) ? nights_ + 1 : 0;
        log_.require_at_most("far117_consecutive_nights", most_nights_in_a_row, nights_, period.back());
    }

    /// 117.25(g), for the deadheads that end a duty.
    void take_deadheads(Itinerary::Steps deadheaded, Minutes report) {
        if (deadheaded.empty()) return;
        const Minutes length = positioning_before(trip_, deadheaded.front()) + trip_.leg(deadheaded.back()).arrival -
                               trip_.leg(deadheaded.front()).departure;
        if (length > look_up(table_b, clock().time_of_day(report), 0)) rest_owed_ = std::max(rest_owed_, length);
    }

    void arrive(Arrival arrival) {
        if (!are_theaters_apart(acclimated_to_, arrival.airport)) {
            is_acclimated_ = true;
        } else if (is_acclimated_ || are_theaters_apart(entry_.airport, arrival.airport)) {
            is_acclimated_ = false;
            entry_ = arrival;
        }
    }

    const Itinerary& trip_;
    ViolationLog& log_;
    /// Where the crew was last acclimated.
    AirportId acclimated_to_;
    bool is_acclimated_ = true;
    /// If it is not: its arrival in the other theater.
    Arrival entry_{};
    /// The end of the last weekly rest. One is assumed just before the pairing.
    Minutes rested_at_;
    /// For a long deadhead.
    Minutes rest_owed_ = 0;
    /// Flight duty periods in a row. A duty that has none is no part of the row, and does not end it.
    int nights_ = 0;
    std::vector<Stretch> periods_;
};

}  // namespace

void examine_far117(const Itinerary& trip, ViolationLog& log) {
    CrewHistory history(trip, log);
    for (std::size_t duty = 0; duty < trip.duties().size(); ++duty) history.take_duty(duty);
}

void examine_far117_at_best_hour(const Itinerary& trip, ViolationLog& log) {
    const auto period = up_to_last_landing(trip.duties().front());
    if (!period.empty()) check_tables(trip, period, trip.report(period), best_report, true, log);
}

}  // namespace crewpair
