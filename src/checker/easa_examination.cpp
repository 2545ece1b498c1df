#include "checker/easa_examination.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>

#include "checker/law_examination.hpp"

namespace crewpair {
namespace oro_ftl {
namespace {

using namespace law_measures;

/// The letters of table 1: acclimatised to the time zone that the crew left, to the one that it is in, or to neither.
enum class State : char { departure_zone = 'B', local_zone = 'D', unknown = 'X' };

struct ZoneBand {
    Minutes up_to;
    /// By whole days since the report at the reference time. The last holds for any more.
    std::string_view states;
};

/// By the time difference. Within two hours a crew is always acclimatised.
constexpr auto table_1 = std::to_array<ZoneBand>({
    {hours(2), "DDDDDD"},
    {hours(4) - 1, "BBDDDD"},
    {hours(6), "BBXDDD"},
    {hours(9), "BBXXDD"},
    {hours(12), "BBXXXD"},
});

struct StartBand {
    Minutes from;
    Minutes longest;
};

/// The flight duty period of one or two sectors, for reports from a time of day until the next row's.
constexpr auto table_2 = std::to_array<StartBand>({
    {hours(0), hours(11)},
    {hours(5), hours(12)},
    {hours(5.25), hours(12.25)},
    {hours(5.5), hours(12.5)},
    {hours(5.75), hours(12.75)},
    {hours(6), hours(13)},
    {hours(13.5), hours(12.75)},
    {hours(14), hours(12.5)},
    {hours(14.5), hours(12.25)},
    {hours(15), hours(12)},
    {hours(15.5), hours(11.75)},
    {hours(16), hours(11.5)},
    {hours(16.5), hours(11.25)},
    {hours(17), hours(11)},
});
constexpr Minutes best_report = hours(6);
constexpr int sectors_in_first_column = 2;
constexpr Minutes cut_per_sector = 30;
constexpr Minutes lowest_in_table_2 = hours(9);
constexpr int most_sectors = 10;

/// The flight duty period in an unknown state of acclimatisation, by sectors from one.
constexpr auto table_3 = std::to_array<double>({11, 11, 10.5, 10, 9.5, 9, 9, 9});

/// The flight duty period with three and with four pilots, by the class of the rest facility.
constexpr std::array<std::array<double, 3>, 2> with_in_flight_rest{{{16, 15, 14}, {17, 16, 15}}};
constexpr int fewest_augmented_pilots = 3;
constexpr int most_augmented_sectors = 3;
constexpr Minutes long_sector = hours(9);
constexpr Minutes long_sector_bonus = hours(1);
constexpr int most_sectors_for_bonus = 2;

constexpr Minutes rest_away = hours(10);
constexpr Minutes rest_after_in_flight_rest = hours(14);
constexpr Minutes rest_after_time_zones = hours(14);
constexpr Minutes tiring_time_difference = hours(4);
constexpr Stretch night_duty_hours{hours(2), hours(5)};
constexpr int most_sectors_in_consecutive_nights = 4;
constexpr Minutes seven_days = hours(168);
constexpr Minutes duty_in_seven_days = hours(60);
constexpr Minutes recovery_rest = hours(36);
/// Late finishes from 23:00, night duties, and early starts until 06:59.
constexpr Stretch disruptive_hours{-hours(1) - 1, hours(7)};
constexpr int disruptive_duties_that_tire = 4;
constexpr Minutes extended_recovery_rest = hours(60);
constexpr int nights_in_recovery_rest = 2;
constexpr Minutes between_recovery_rests = hours(168);
/// From the midnight in it.
constexpr Stretch local_night_hours{-hours(2), hours(8)};
constexpr Minutes local_night = hours(8);

/// The short way round.
Minutes time_difference(const AirportClock& one, const AirportClock& other, Minutes instant) {
    const Minutes apart = std::abs(one.time_of_day(instant) - other.time_of_day(instant));
    return std::min(apart, minutes_per_day - apart);
}

State state_after(Minutes difference, Minutes elapsed) {
    const auto band =
        std::find_if(table_1.begin(), table_1.end(), [=](const ZoneBand& row) { return difference <= row.up_to; });
    return State{band->states[std::min<std::size_t>(elapsed / minutes_per_day, band->states.size() - 1)]};
}

/// Tables 2 and 3. A crew in an unknown state has no reference time.
Minutes basic_limit(std::optional<Minutes> reference_time, int sectors) {
    if (!reference_time) return hours(table_3[std::min<std::size_t>(sectors, table_3.size()) - 1]);
    const auto band = std::find_if(table_2.rbegin(), table_2.rend(),
                                   [=](const StartBand& row) { return row.from <= *reference_time; });
    return std::max(lowest_in_table_2, band->longest - cut_per_sector * std::max(0, sectors - sectors_in_first_column));
}

/// CS FTL.1.205(c). It is zero for a period that cannot have in-flight rest.
Minutes augmented_limit(const Itinerary& trip, Itinerary::Steps period) {
    const auto [pilots, facility] = weakest_crew(trip, period);
    const int sectors = Itinerary::landings(period);
    if (pilots < fewest_augmented_pilots || sectors > most_augmented_sectors) return 0;
    const auto is_long = [&](Step step) { return step.operated() && trip.leg(step).duration() > long_sector; };
    const bool has_bonus = sectors <= most_sectors_for_bonus && std::any_of(period.begin(), period.end(), is_long);
    return hours(with_in_flight_rest[pilots - fewest_augmented_pilots][facility - 1]) +
           (has_bonus ? long_sector_bonus : Minutes(0));
}

/// ORO.FTL.205. Returns whether the period relies on in-flight rest.
bool check_period(const Itinerary& trip, Itinerary::Steps period, Minutes report, std::optional<Minutes> reference_time,
                  ViolationLog& log) {
    const int sectors = Itinerary::landings(period);
    const Minutes margin = trip.rules().fdp_margin;
    const Minutes length = trip.leg(period.back()).arrival - report;
    const Minutes basic = basic_limit(reference_time, sectors);
    const Minutes augmented = augmented_limit(trip, period);
    log.require_at_most("easa_sectors", reference_time ? most_sectors : table_3.size(), sectors, period.back());
    log.require_at_most("easa_flight_duty_period", std::max(basic, augmented) - margin, length, period.back());
    return augmented > 0 && length > basic - margin;
}

int local_nights(Stretch rest, const AirportClock& clock) {
    int nights = 0;
    for (int day = rest.begin / minutes_per_day - 1; day <= rest.end / minutes_per_day + 1; ++day) {
        const Minutes midnight = day * minutes_per_day;
        const Minutes free = std::min(rest.end, clock.first_showing(midnight + local_night_hours.end)) -
                             std::max(rest.begin, clock.first_showing(midnight + local_night_hours.begin));
        nights += free >= local_night ? 1 : 0;
    }
    return nights;
}

/// Follows a crew through its duties, with all that the law remembers of the earlier ones.
class CrewHistory {
public:
    CrewHistory(const Itinerary& trip, ViolationLog& log)
        : trip_(trip),
          log_(log),
          reference_(trip.home()),
          reported_at_reference_(duty_of(trip, 0).time.begin),
          recovered_at_(reported_at_reference_) {}

    void take_duty(std::size_t index) {
        const Duty duty = duty_of(trip_, index);
        if (index > 0) take_rest(duty_of(trip_, index - 1), trip_.rest_before(index), duty);
        const std::optional<Minutes> reference_time = acclimatise(duty);
        const auto period = up_to_last_landing(duty.steps);
        rested_in_flight_ = !period.empty() && check_period(trip_, period, duty.time.begin, reference_time, log_);
        take_night(duty);
        take_duty_time(duty);
    }

private:
    [[nodiscard]] const AirportClock& clock_at(AirportId airport) const { return trip_.instance().clocks[airport]; }

    [[nodiscard]] bool crosses_time_zones(const Duty& duty) const {
        return std::ranges::any_of(up_to_last_landing(duty.steps), [&](Step step) {
            const Leg& leg = trip_.leg(step);
            return time_difference(clock_at(duty.place), clock_at(leg.destination), leg.arrival) >=
                   tiring_time_difference;
        });
    }

    /// ORO.FTL.235, and CS FTL.1.205(c) and 235.
    void take_rest(const Duty& before, Minutes rest, const Duty& after) {
        const Step first = after.steps.front();
        log_.require_at_least("easa_rest", std::max(rest_away, before.time.length()), rest, first);
        if (rested_in_flight_) log_.require_at_least("easa_augmented_rest", rest_after_in_flight_rest, rest, first);
        if (crosses_time_zones(before))
            log_.require_at_least("easa_time_zone_rest", rest_after_time_zones, rest, first);
        const Minutes report = after.time.begin;
        if (rest >= (disruptive_duties_ >= disruptive_duties_that_tire ? extended_recovery_rest : recovery_rest) &&
            local_nights({report - rest, report}, clock_at(after.place)) >= nights_in_recovery_rest) {
            recovered_at_ = report;
            disruptive_duties_ = 0;
        }
    }

    /// ORO.FTL.105(1). Returns the time of day at which table 2 is read, if it applies.
    std::optional<Minutes> acclimatise(const Duty& duty) {
        const AirportId place = duty.place;
        const Minutes report = duty.time.begin;
        const State state = state_after(time_difference(clock_at(reference_), clock_at(place), report),
                                        report - reported_at_reference_);
        if (state == State::unknown) return std::nullopt;
        if (state == State::local_zone) {
            reference_ = place;
            reported_at_reference_ = report;
        }
        return clock_at(reference_).time_of_day(report);
    }

    /// CS FTL.1.205(a) and 235(a).
    void take_night(const Duty& duty) {
        disruptive_duties_ += touches(disruptive_hours, clock_at(reference_), duty.time) ? 1 : 0;
        const bool is_night = touches(night_duty_hours, clock_at(reference_), duty.time);
        const int sectors = Itinerary::landings(duty.steps);
        if (is_night && was_night_) {
            log_.require_at_most("easa_consecutive_nights", most_sectors_in_consecutive_nights,
                                 std::max(sectors, sectors_before_), duty.steps.back());
        }
        was_night_ = is_night;
        sectors_before_ = sectors;
    }

    /// ORO.FTL.210(a) and 235(d).
    void take_duty_time(const Duty& duty) {
        const Minutes release = duty.time.end;
        duties_.push_back(duty.time);
        log_.require_at_most("easa_weekly_duty", duty_in_seven_days, time_since(release - seven_days, duties_),
                             duty.steps.back());
        log_.require_at_most("easa_recovery_rest", between_recovery_rests, release - recovered_at_, duty.steps.back());
    }

    const Itinerary& trip_;
    ViolationLog& log_;
    /// Where and when the crew last reported acclimatised to the local time.
    AirportId reference_;
    Minutes reported_at_reference_;
    /// The end of the last recovery rest. One is assumed just before the pairing.
    Minutes recovered_at_;
    /// Since then.
    int disruptive_duties_ = 0;
    // Of the duty before.
    bool rested_in_flight_ = false;
    bool was_night_ = false;
    int sectors_before_ = 0;
    std::vector<Stretch> duties_;
};

}  // namespace
}  // namespace oro_ftl

void examine_easa(const Itinerary& trip, ViolationLog& log) {
    oro_ftl::CrewHistory history(trip, log);
    for (std::size_t duty = 0; duty < trip.duties().size(); ++duty) history.take_duty(duty);
}

void examine_easa_at_best_hour(const Itinerary& trip, ViolationLog& log) {
    const auto period = law_measures::up_to_last_landing(trip.duties().front());
    if (!period.empty()) oro_ftl::check_period(trip, period, trip.report(period), oro_ftl::best_report, log);
}

}  // namespace crewpair
