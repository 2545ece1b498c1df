#include "io/schedule/table/further_days.hpp"

#include <fmt/format.h>

#include <bit>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/text/text.hpp"
#include "io/text/weekdays.hpp"

namespace crewpair {
namespace {

/// The others may leave near midnight, and have their day by another clock.
constexpr double least_share_on_weekday = 0.7;
constexpr int weekdays_in_all = 7;

class DayJudge {
public:
    explicit DayJudge(Survey& survey) : survey_(survey), layout_(survey.layout) {}

    void run() {
        for (const std::size_t column : survey_.open_columns([](std::size_t /*column*/) { return true; }))
            judge(column);
        for (std::size_t column = 0; column < layout_.labels.size() && layout_.is_timetable; ++column) {
            if (survey_.is_open(column) && is_plainly_date(survey_.header(column)))
                survey_.doubt(column, "is headed by a date that lacks its year or --date-order", {});
        }
        if (!layout_.is_timetable) compare_dates_in_times();
    }

private:
    [[nodiscard]] const RowValues& days() {
        if (days_.empty()) days_ = departure_days(survey_);
        return days_;
    }

    void judge(std::size_t column) {
        const ColumnCells& cells = survey_.cells(column);
        const HeaderWords& words = survey_.words(column);
        const bool is_headings = survey_.header(column) == column_of_headings;
        if (words.has(Topic::day) && words.has(Topic::shift) && cells.all(is_day_shift))
            return judge_day_shifts(column);
        const auto has_dates = [](std::string_view cell) {
            return period_in(cell) || is_plainly_date(cell) ||
                   is_plainly_date(trim(cell.substr(0, cell.find_first_of(",;"))));
        };
        if (holds_dates(survey_, column) || (is_headings ? cells.any(has_dates) : cells.mostly(has_dates))) {
            if (words.has(Topic::aside)) return survey_.pass(column, "as they are dates of something else");
            return layout_.is_timetable ? judge_dates_of_timetable(column) : judge_dates(column);
        }
        if (words.has(Topic::aside) && !words.has(Topic::day)) return;
        const bool is_plain = is_headings ? cells.any(is_plainly_weekdays) : holds_weekdays(survey_, column);
        if (layout_.is_timetable) return judge_in_timetable(column, is_plain);
        if (is_plain) return judge_weekdays(column);
        if (words.has(Topic::day) &&
            cells.all([](std::string_view cell) { return cell.size() == 1 && cell[0] >= '0' && cell[0] <= '7'; }))
            judge_numbered_days(column);
    }

    void judge_day_shifts(std::size_t column) {
        if (survey_.words(column).leg_end() != LegEnd::departure ||
            survey_.cells(column).all([](std::string_view cell) { return parse_number(cell) == 0; }))
            return survey_.pass(column, "as an arrival is the first such time after its departure");
        survey_.doubt(column, "may move departures to other days", {"departure_day_shift"});
    }

    void judge_dates_of_timetable(std::size_t column) {
        const HeaderWords& words = survey_.words(column);
        const bool has_period = survey_.find("period") || (survey_.find("valid_from") && survey_.find("valid_to"));
        const RowValues own = days_in(survey_, column);
        const auto holds = [&](const char* field, const std::function<bool(int, int)>& test) {
            return holds_dates(survey_, column) && survey_.find(field) &&
                   share_of_rows(own, days_in(survey_, survey_.find(field)), test) == 1;
        };
        if (has_period && !words.has(Topic::exception) &&
            (holds("valid_from", std::less_equal<>()) || holds("valid_to", std::greater_equal<>())))
            return survey_.pass(column, "as its dates lie outside the periods, or at their ends");
        if (has_period && !words.has(Topic::exception) && survey_.cells(column).distinct() == 1 &&
            survey_.cells(column).filled() == survey_.census().full_rows())
            return survey_.pass(column, "as it is one date for all the periods");
        survey_.doubt(
            column,
            has_period ? "seems to hold dates beside the periods" : "seems to hold dates, and the departures have none",
            {"departure_date", "valid_from", "valid_to", "period"});
    }

    void judge_in_timetable(std::size_t column, bool is_plain) {
        const ColumnCells& cells = survey_.cells(column);
        const HeaderWords& words = survey_.words(column);
        const bool has_weekdays = survey_.find("days") || survey_.find("monday") || !layout_.dated_marks.empty();
        const bool has_period = survey_.find("period") || survey_.find("valid_from") || !layout_.dated_marks.empty();
        if (is_plain && has_weekdays && !words.has(Topic::exception)) {
            const auto read = survey_.find("days");
            if (!read || words.leg_end() == LegEnd::arrival || clock_in_header(survey_.header(column)) ||
                follows(codes_in(survey_, column), codes_in(survey_, *read)))
                return survey_.pass(column, "as it gives the days of the week again");
        }
        const bool is_every_day = simplify(survey_.header(column)).find("week") != std::string::npos &&
                                  words.has(Topic::day) && words_in(survey_.header(column)).size() > 1 &&
                                  cells.all([](std::string_view cell) { return cell == "7"; });
        const bool is_rate = survey_.header(column).find('/') != std::string::npos ||
                             simplify(survey_.header(column)).find("per") != std::string::npos ||
                             simplify(survey_.header(column)).find("weekly") != std::string::npos;
        // Digits may be days, but also seats or the numbers of the rows.
        const bool counts_rows = cells.distinct() == cells.filled() &&
                                 cells.all([](std::string_view cell) { return cell.size() == 1; }) &&
                                 cells.example() == "1";
        const bool may_be_days = !has_weekdays && cells.all(is_any_weekdays) && cells.all(is_digits) && !counts_rows &&
                                 !is_another_field(column) && !is_every_day;
        if (is_plain || may_be_days) return survey_.doubt(column, "seems to hold days of the week", {"days"});
        if (!has_period && (words.has(Topic::date) ||
                            (words.has(Topic::stretch_of_days) && cells.all(is_digits) && !is_every_day && !is_rate)))
            return survey_.doubt(column, "may say when the rows fly, and they have no dates",
                                 {"departure_date", "month", "period"});
        if (!has_weekdays && words.has(Topic::day) && !is_every_day && !words.has(Topic::aside) &&
            !words.has(Topic::time) && !words.leg_end())
            return survey_.doubt(column, "may say on which days the rows fly", {"days", "day", "departure_date"});
        if (words.has(Topic::day) && simplify(survey_.header(column)).ends_with("rate") &&
            cells.any([](std::string_view cell) { return cell != "1"; }))
            return survey_.doubt(
                column,
                "may say that some rows do not fly every week, and such a row needs a period for each of its weeks",
                {});
        if (!has_weekdays && !has_period && !counts_rows && !is_another_field(column) && may_be_days_of_month(column))
            return survey_.doubt(column, "may hold days of the month, and the rows have no dates", {"day"});
        if (!has_period && words.has(Topic::stretch_of_days) && !words.has(Topic::day) && cells.distinct() > 1)
            survey_.doubt(column, "may say when the rows fly, and they have no dates", {"month", "period"});
    }

    /// A flight is listed again with another of its numbers, or no header of the table says anything.
    [[nodiscard]] bool may_be_days_of_month(std::size_t column) const {
        if (survey_.cells(column).distinct() < 2 ||
            !survey_.cells(column).all([](std::string_view cell) { return is_digits(cell) && is_day_of_month(cell); }))
            return false;
        const std::size_t departure = layout_.time_of(LegEnd::departure).value_or(0);
        RowValues flights = airports_at(survey_, LegEnd::departure);
        const RowValues destinations = airports_at(survey_, LegEnd::arrival);
        for (std::size_t row = 0; row < flights.size(); ++row)
            flights[row] = flights[row].value_or(0) ^ (destinations[row].value_or(0) / 2) ^
                           static_cast<int>(survey_.cells(departure).code(row));
        return !follows(codes_in(survey_, column), flights) ||
               (layout_.known_by_cells.contains(departure) && !survey_.words(departure).leg_end());
    }

    [[nodiscard]] bool is_another_field(std::size_t column) const {
        const HeaderWords& words = survey_.words(column);
        return !words.has(Topic::day) &&
               std::ranges::any_of(std::array{Topic::flight, Topic::stops, Topic::type, Topic::tail, Topic::shift,
                                              Topic::zone, Topic::duration, Topic::minute},
                                   [&](Topic topic) { return words.has(topic); });
    }

    void judge_dates(std::size_t column) {
        const HeaderWords& words = survey_.words(column);
        const ColumnCells& cells = survey_.cells(column);
        if (!holds_dates(survey_, column)) {
            if (!words.has(Topic::exception)) return survey_.pass(column, "as each row has its own date");
            return survey_.doubt(column, "may name days on which a row does not fly", {});
        }
        const RowValues own = days_in(survey_, column);
        if (are_arrival_days(survey_, days(), own))
            return survey_.pass(column, "as it agrees with the dates that are read");
        const auto is_near = [](int one, int other) { return std::abs(one - other) <= 1; };
        const bool is_explained = words.leg_end() == LegEnd::arrival || words.has(Topic::actual) ||
                                  words.has(Topic::estimated) || clock_in_header(survey_.header(column));
        if (is_explained && share_of_rows(days(), own, is_near) == 1)
            return survey_.pass(column, "as it agrees with the dates that are read");
        const bool has_one_date = follows(days(), RowValues(own.size(), 0));
        const bool lies_before =
            share_of_rows(own, days(), std::less_equal<>()) == 1 && share_of_rows(own, days(), is_near) < 1;
        const bool is_of_pattern = (words.has(Topic::begin) || words.has(Topic::end)) && has_both_ends_of_period();
        if (is_of_pattern || (!words.has(Topic::other_version) &&
                              (lies_before || (cells.distinct() == 1 && !has_one_date && !words.has(Topic::end))) &&
                              (!has_one_date || cells.distinct() == 1)))
            return survey_.pass(column, "as each row has its own date");
        survey_.doubt(column, "has other dates than those of the departures", {"departure_date", "valid_to"});
    }

    /// Beside a date, they are those of the pattern that the flight came from.
    [[nodiscard]] bool has_both_ends_of_period() const {
        const auto has = [&](Topic topic) {
            for (std::size_t column = 0; column < layout_.labels.size(); ++column) {
                if (column != survey_.find("departure_date") && survey_.words(column).has(topic) &&
                    holds_dates(survey_, column))
                    return true;
            }
            return false;
        };
        return has(Topic::begin) && has(Topic::end);
    }

    void judge_weekdays(std::size_t column) {
        const ColumnCells& cells = survey_.cells(column);
        RowValues patterns(days().size());
        const auto pattern_at = cells.parsed(parse_weekdays);
        for (std::size_t row = 0; row < patterns.size(); ++row) patterns[row] = pattern_at(row);
        const auto share = [&] {
            return share_of_rows(days(), patterns, [](int day, int pattern) { return falls_on(day, pattern); });
        };
        if (!survey_.reading().date_order) settle_order_by(share);
        if (survey_.words(column).leg_end() != LegEnd::arrival && share() < least_share_on_weekday)
            return survey_.doubt(column,
                                 "has days of the week on which the rows' dates do not fall, so the dates may be "
                                 "misread (see --date-order) or begin periods",
                                 {});
        if (survey_.find("departure_date") && holds_weekly_patterns(survey_, column) && !has_both_ends_of_period() &&
            follows(days(), RowValues(patterns.size(), 0))) {
            survey_.warn(survey_.table.header().line,
                         fmt::format("each row flies once, on its date, though '{}' has days of the week; if the date "
                                     "begins a period, give --columns \"valid_from={}\"",
                                     shorten(survey_.header(column)),
                                     survey_.layout.labels[survey_.find("departure_date").value_or(column)]));
        }
        survey_.pass(column, "as it agrees with the dates that are read");
    }

    /// The names of the days may tell what 3/4/2027 is.
    void settle_order_by(const std::function<double()>& share) {
        std::optional<DateOrder>& order = survey_.reading().date_order;
        const RowValues by_day_first = days();
        const bool day_first_fits = share() == 1;
        order = DateOrder::month_first;
        days_.clear();
        const bool month_first_fits = share() == 1;
        if (days() == by_day_first || day_first_fits == month_first_fits) {
            // The rows ask for the order if they need it.
            if (days() != by_day_first) std::ranges::fill(days_, std::nullopt);
            order.reset();
        } else if (day_first_fits) {
            order = DateOrder::day_first;
            days_ = by_day_first;
        }
    }

    /// Whichever day they count from, a date has one number.
    void judge_numbered_days(std::size_t column) {
        RowValues weekdays = days();
        for (std::optional<int>& day : weekdays) day = day ? std::optional<int>(weekday_of(*day)) : std::nullopt;
        const RowValues numbers = codes_in(survey_, column);
        const bool has_one_weekday = follows(weekdays, RowValues(numbers.size(), 0));
        if (has_one_weekday && survey_.cells(column).distinct() > 2 &&
            survey_.cells(column).distinct() <= weekdays_in_all && survey_.look_up("days") == column)
            return survey_.doubt(column, "has several days of the week for one date, which may be that of the week",
                                 {});
        survey_.pass(column, "as each row has its own date");
    }

    /// Where a time has its own date, that is the one that counts.
    void compare_dates_in_times() {
        const auto date = survey_.find("departure_date");
        if (!date || layout_.settings.dates_in_times.has_value() || survey_.is_named("departure_date")) return;
        const RowValues in_times = days_in(survey_, layout_.time_of(LegEnd::departure));
        if (share_of_rows(in_times, days(), [](int one, int other) { return std::abs(one - other) <= 1; }) == 1) return;
        if (survey_.cells(*date).distinct() == 1) return;
        survey_.release(*date);
        survey_.doubt(
            *date,
            "has other dates than the cells of the times, whose own do not count if a layout has 'dates_in_times = no'",
            {});
    }

    Survey& survey_;
    Layout& layout_;
    RowValues days_;
};

}  // namespace

bool holds_dates(const Survey& survey, std::size_t column) {
    const ColumnCells& cells = survey.cells(column);
    const bool is_worded = survey.words(column).has(Topic::date) || cells.all([](std::string_view cell) {
        return cell.ends_with('.') && !is_plainly_weekdays(cell);
    });
    const auto is_date = [&](std::string_view cell) {
        return is_plainly_date(cell) ||
               (is_worded && (date_in(cell) ||
                              (cell.find_first_of("/.-") != std::string_view::npos && parse_date_without_year(cell))));
    };
    return cells.mostly([&](std::string_view cell) {
        return is_date(cell) || (cell.size() > 2 && is_open_end(cell));
    }) && cells.any(is_date);
}

bool holds_weekdays(const Survey& survey, std::size_t column) {
    const ColumnCells& cells = survey.cells(column);
    // M, F and M/S are also codes of meals.
    const auto is_longer = [](std::string_view cell) {
        return is_any_weekdays(cell) && (cell.size() > 1 || is_digits(cell));
    };
    return cells.mostly(survey.words(column).has(Topic::day) ? is_any_weekdays : +is_longer) &&
           cells.any(is_plainly_weekdays);
}

bool holds_weekly_patterns(const Survey& survey, std::size_t column) {
    const ColumnCells& cells = survey.cells(column);
    const auto has_several = [](std::string_view cell) { return std::popcount(parse_weekdays(cell).value_or(0)) > 1; };
    return cells.mostly(is_any_weekdays) && (cells.any(is_plainly_weekdays) || survey.words(column).has(Topic::day)) &&
           cells.any(has_several);
}

bool are_arrival_days(const Survey& survey, const RowValues& departures, const RowValues& second) {
    if (share_of_rows(departures, second, std::equal_to<>()) == 1) return true;
    const RowValues leaves = minutes_in(survey, survey.layout.time_of(LegEnd::departure));
    const RowValues arrives = minutes_in(survey, survey.layout.time_of(LegEnd::arrival));
    RowValues expected = departures;
    for (std::size_t row = 0; row < expected.size(); ++row) {
        // By local clocks, a short leg to the west arrives before it leaves.
        const bool may_be_same_day = second[row] == departures[row];
        if (expected[row] && !may_be_same_day && arrives[row] < leaves[row])
            expected[row] = expected[row].value_or(0) + 1;
    }
    return share_of_rows(expected, second, std::equal_to<>()) == 1;
}

void judge_further_days(Survey& survey) {
    DayJudge(survey).run();
}

}  // namespace crewpair
