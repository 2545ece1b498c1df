#include <fmt/format.h>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// When a further time is taken for another moment of the same leg.
struct Nearness {
    int minutes = 120;
    double share = 0.66;
    /// Schedules are made in such steps, and with so many rows it is no chance if only the further times keep to them.
    int step = 5;
    std::size_t telling_rows = 4;
};
constexpr Nearness nearness;
constexpr int minutes_between_zones = 15;

class TimeJudge {
public:
    explicit TimeJudge(Survey& survey) : survey_(survey) {}

    void run() {
        const Survey::Columns found = survey_.open_columns([&](std::size_t column) { return holds_times(column); });
        for (const std::size_t column : found) {
            const HeaderWords& words = survey_.words(column);
            if (words.has(Topic::aside) || words.has(Topic::duration) || words.has(Topic::stops)) {
                survey_.pass(column, "as they are times of something else");
            } else if (words.has(Topic::actual) || words.has(Topic::estimated)) {
                survey_.pass(column, "as they are not the scheduled times");
            } else {
                judge(column);
            }
        }
        // Offsets for one end alone are of no use.
        if (const auto only = survey_.find("departure_in_utc");
            only && !survey_.find("arrival_in_utc") && !survey_.is_named("departure_in_utc")) {
            survey_.release(*only);
            survey_.doubt(*only, "shows that the times are local, so the airports' zones are needed as --airports", {});
        }
    }

private:
    [[nodiscard]] bool holds_times(std::size_t column) const {
        const HeaderWords& words = survey_.words(column);
        const ColumnCells& cells = survey_.cells(column);
        const bool is_worded =
            words.has(Topic::time) || (words.leg_end() && !words.has(Topic::flight) && !words.has(Topic::aside));
        return cells.mostly(is_worded ? may_be_time : is_plainly_time);
    }

    void load() {
        if (!times_[0].empty()) return;
        for (const LegEnd end : both_ends) {
            times_[static_cast<int>(end)] = minutes_in(survey_, survey_.layout.time_of(end));
            airports_[static_cast<int>(end)] = airports_at(survey_, end);
        }
    }

    [[nodiscard]] RowValues differences(const RowValues& own, LegEnd end) const {
        RowValues ahead(own.size());
        const RowValues& read = times_[static_cast<int>(end)];
        for (std::size_t row = 0; row < own.size(); ++row) {
            if (own[row] && read[row]) ahead[row] = minutes_until(own[row].value_or(0), read[row].value_or(0));
        }
        return ahead;
    }

    [[nodiscard]] static bool all_rows(const RowValues& values, const std::function<bool(int)>& test) {
        return std::ranges::all_of(values, [&](auto value) { return !value || test(*value); });
    }

    void judge(std::size_t column) {
        load();
        const HeaderWords& words = survey_.words(column);
        const RowValues own = minutes_in(survey_, column);
        // Data sets round the departure to its hour, to join it with the weather.
        if (!words.leg_end() && any_date_in(survey_.cells(column).example()) &&
            all_rows(own, [](int minutes) { return minutes % minutes_per_hour == 0; }))
            return survey_.pass(column, "as they are times of something else");
        for (const LegEnd end : both_ends) {
            if (!survey_.layout.time_of(end) || words.leg_end().value_or(end) != end || words.has(Topic::other_version))
                continue;
            const RowValues ahead = differences(own, end);
            const bool is_by_zones =
                all_rows(ahead, [](int minutes) { return minutes % minutes_between_zones == 0; }) &&
                follows(ahead, airports_[static_cast<int>(end)], 2);
            if (is_by_zones && judge_other_clock(column, end, ahead)) return;
        }
        const std::vector<std::string> fields = words.leg_end()
                                                    ? std::vector{field_of(words.leg_end().value_or(LegEnd::departure))}
                                                    : std::vector<std::string>{"departure", "arrival"};
        if (words.has(Topic::other_version))
            return survey_.doubt(column,
                                 "may hold times that replace those that are read, or those of another leg, which "
                                 "needs a row of its own",
                                 fields);
        const std::size_t read = survey_.layout.time_of(words.leg_end().value_or(LegEnd::departure)).value_or(column);
        const bool is_chosen =
            survey_.words(read).has(Topic::scheduled) || std::ranges::any_of(fields, [&](const std::string& field) {
                return survey_.is_named(field) || survey_.is_named(field + "_time");
            });
        if (words.leg_end() && read == column) return survey_.pass(column, "as the duration gives the arrival");
        if (words.leg_end() && is_chosen) return survey_.pass(column, "as another column has the scheduled times");
        if (words.has(Topic::scheduled) && words.leg_end())
            return survey_.doubt(column, "may hold the scheduled times", fields);
        if (is_near(own)) {
            if (!is_chosen && is_rounder(own, minutes_in(survey_, read)))
                return survey_.doubt(column, "looks more like scheduled times than those that are read", fields);
            return survey_.pass(column, "as they are other moments of the same legs");
        }
        if (is_of_something_else(column, own)) return survey_.pass(column, "as they are times of something else");
        survey_.doubt(column, "holds times that are neither the departures nor near them, nor near the arrivals",
                      fields);
    }

    /// Returns whether that settles it.
    bool judge_other_clock(std::size_t column, LegEnd end, const RowValues& ahead) {
        const auto own = clock_in_header(survey_.header(column));
        const Reading& reading = survey_.reading();
        const std::size_t read = survey_.layout.time_of(end).value_or(0);
        const auto stated = reading.time_basis ? reading.time_basis : clock_in_header(survey_.header(read));
        const bool has_offsets = survey_.find(field_of(end, "_offset")) ||
                                 survey_.find(field_of(end, "_offset_minutes")) ||
                                 survey_.find(field_of(end, "_in_utc")) || reading.time_zone ||
                                 has_own_offset(survey_.cells(read).example());
        const bool is_in_utc =
            own == TimeBasis::utc || time_in(survey_.cells(column).example()).value_or(WrittenTime()).offset == 0;
        const bool is_same = all_rows(ahead, [](int minutes) { return minutes == 0; });
        const bool is_constant = follows(ahead, RowValues(ahead.size(), 0));
        if (!own && !is_in_utc && is_constant && !is_same) return false;
        const bool is_clock_open = !has_offsets && stated != TimeBasis::utc;
        if (stated == TimeBasis::utc && !is_in_utc && end == LegEnd::departure && may_have_local_dates(ahead)) {
            survey_.warn(
                survey_.table.header().line,
                fmt::format(
                    "some rows leave on another day by '{0}' than by '{1}', and their days are taken to go by the "
                    "second; name the one that they go by, as in --columns \"departure={1}\", with its arrival",
                    survey_.layout.labels[column], survey_.layout.labels[read]));
            survey_.pass(column, "as it gives the times on another clock");
        } else if (is_clock_open && is_in_utc && survey_.zones == nullptr) {
            survey_.use(column, field_of(end, "_in_utc"));
        } else if (is_clock_open && !stated &&
                   (survey_.zones != nullptr ? !are_offsets(ahead, end) && (is_in_utc || (!is_same && own))
                                             : !is_same && (own || ahead.size() >= nearness.telling_rows))) {
            survey_.doubt(
                column,
                fmt::format(
                    "has the times of '{}' on another clock, or that is not the local one; --times says which it is on",
                    shorten(survey_.header(read))),
                {field_of(end), field_of(end, "_in_utc")});
        } else {
            survey_.pass(column, is_same ? "as it gives the times again" : "as it gives the times on another clock");
        }
        return true;
    }

    /// Whether the departures in UTC have their days in another column, and some of them another local day.
    [[nodiscard]] bool may_have_local_dates(const RowValues& ahead) const {
        const auto date = survey_.find("departure_date");
        if (survey_.is_named("departure") || survey_.is_named("departure_time") ||
            (date && clock_in_header(survey_.header(*date))) ||
            any_date_in(survey_.cells(survey_.layout.time_of(LegEnd::departure).value_or(0)).example()))
            return false;
        return share_of_rows(times_[0], ahead, [](int in_utc, int behind) {
                   const int local = in_utc - (behind > minutes_per_day / 2 ? behind - int{minutes_per_day} : behind);
                   return local >= 0 && local < minutes_per_day;
               }) < 1;
    }

    /// Whether the times that are read lie ahead by their airports' offsets, in winter or in summer.
    [[nodiscard]] bool are_offsets(const RowValues& ahead, LegEnd end) const {
        const auto instants = instants_of_both_seasons();
        const auto zone_at = survey_.cells_of(airport_field_of(end)).parsed([&](std::string_view cell) {
            return survey_.zones->zone_of(std::string(
                survey_.layout.settings.airport_codes == true ? code_beside_name(cell).value_or(cell) : cell));
        });
        std::set<std::pair<const TimeZone*, int>> seen;
        for (std::size_t row = 0; row < ahead.size(); ++row) {
            if (ahead[row] && zone_at(row) != nullptr) seen.emplace(zone_at(row), ahead[row].value_or(0));
        }
        // A zone's offsets may have changed since.
        return 2 * std::ranges::count_if(seen,
                                         [&](const auto& one) {
                                             return std::ranges::none_of(instants, [&](Minutes instant) {
                                                 return minutes_until(0, one.first->offset_at(instant)) == one.second;
                                             });
                                         }) <
               std::max<std::ptrdiff_t>(1, std::ssize(seen));
    }

    [[nodiscard]] bool is_near(const RowValues& own) const {
        const auto is_close = [](int one, int other) {
            return std::min(minutes_until(one, other), minutes_until(other, one)) <= nearness.minutes;
        };
        return std::ranges::any_of(both_ends, [&](LegEnd end) {
            return survey_.layout.time_of(end) &&
                   share_of_rows(own, times_[static_cast<int>(end)], is_close) >= nearness.share;
        });
    }

    [[nodiscard]] static bool is_rounder(const RowValues& own, const RowValues& read) {
        const auto is_round = [](int minutes) { return minutes % nearness.step == 0; };
        return own.size() >= nearness.telling_rows && all_rows(own, is_round) &&
               share_of_rows(own, read, [&](int /*own*/, int other) { return is_round(other); }) < 0.5;
    }

    /// One time for all the rows, a duration, or a stamp from before the flights.
    [[nodiscard]] bool is_of_something_else(std::size_t column, const RowValues& own) const {
        if (survey_.cells(column).distinct() == 1 && survey_.census().full_rows() > 1) return true;
        const RowValues stamps = days_in(survey_, column);
        const bool has_dates = std::ranges::any_of(stamps, [](auto day) { return day.has_value(); });
        if (has_dates)
            return !survey_.layout.is_timetable && share_of_rows(stamps, departure_days(survey_), std::less<>()) == 1;
        const RowValues blocks = differences(times_[0], LegEnd::arrival);
        const auto is_like_block = [](int span, int block) {
            return minutes_until(span, block) % minutes_per_hour == 0 ||
                   (span <= block && block - span <= nearness.minutes / 2);
        };
        return survey_.layout.time_of(LegEnd::arrival) && share_of_rows(own, blocks, is_like_block) >= nearness.share;
    }

    Survey& survey_;
    /// By end.
    std::array<RowValues, 2> times_;
    std::array<RowValues, 2> airports_;
};

}  // namespace

void judge_further_times(Survey& survey) {
    TimeJudge(survey).run();
}

}  // namespace crewpair
