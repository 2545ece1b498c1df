#include <fmt/format.h>

#include <bit>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/further_days.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"
#include "io/text/weekdays.hpp"

namespace crewpair {
namespace {

constexpr std::size_t days_in_week = weekday_fields.size();
constexpr std::size_t working_days = 5;

bool has_open_order(std::string_view cell) {
    const auto date = any_date_in(cell);
    return date && date->order_is_open;
}

/// Of "Mon", "op_mon", "Day 1" or "D1": what would name the day.
std::string day_in_header(const std::string& header) {
    const std::string name = simplify(header);
    const std::vector<std::string> words = words_in(header);
    if (name.empty() || !is_digits(name.substr(name.size() - 1))) return words.back().empty() ? name : words.back();
    const std::string_view stem = std::string_view(name).substr(0, name.size() - 1);
    return stem.empty() || stem == "d" ||
                   (HeaderWords(stem).has(Topic::day) && !is_digits(stem.substr(stem.size() - 1)))
               ? name.substr(stem.size())
               : "";
}

class DayFinder {
public:
    explicit DayFinder(Survey& survey)
        : survey_(survey), layout_(survey.layout), departure_(layout_.time_of(LegEnd::departure).value_or(0)) {}

    void run() {
        for (const LegEnd end : both_ends) take_date(end);
        take_parts();
        if (const auto date = survey_.find("departure_date");
            date && survey_.may_guess() &&
            cells(*date).all([](std::string_view cell) { return is_digits(cell) && is_day_of_month(cell); })) {
            survey_.release(*date);
            survey_.use(*date, "day");
            if (survey_.take("month")) survey_.take("year");
        }
        if (survey_.may_guess() && !survey_.find("departure_date") && !survey_.find("day") && !times_have_dates())
            find_parts_by_words();
        survey_.take_if_named("departure_day_shift");
        settle_dates_in_times();
        if (!times_have_dates() && !survey_.find("day")) find_timetable();
        if (!layout_.is_timetable) compare_clocks();
        if (layout_.is_native) return;
        settle_date_order();
        if (layout_.is_timetable) complete_timetable();
        judge_further_days(survey_);
    }

private:
    [[nodiscard]] const ColumnCells& cells(std::size_t column) const { return survey_.cells(column); }

    [[nodiscard]] bool cells_have_dates() const {
        const std::string first =
            layout_.is_native ? survey_.table.first_row().cells[departure_] : cells(departure_).example();
        // What is no time at all is reported with its row.
        const auto written = time_in(first, survey_.reading().time_numbers);
        return written ? written->date.has_value()
                       : !parse_time(first, TimeCell::day_fraction) && !survey_.find("departure_date") &&
                             !parse_number(first);
    }
    [[nodiscard]] bool times_have_dates() const {
        return layout_.settings.dates_in_times != false && cells_have_dates();
    }

    /// Of two dates, the one on the clock of its time.
    void take_date(LegEnd end) {
        const std::string field = field_of(end, "_date");
        const auto time = layout_.time_of(end);
        const auto date = survey_.take(field, [&](std::size_t column) { return survey_.is_open(column); });
        if (!time || !date) return;
        const auto own = clock_in_header(survey_.header(*time));
        if (clock_in_header(survey_.header(*date)) == own) return;
        if (!survey_.is_named(field))
            survey_.take(field, [&](std::size_t column) { return clock_in_header(survey_.header(column)) == own; });
    }

    void compare_clocks() {
        for (const LegEnd end : both_ends) {
            const auto time = layout_.time_of(end);
            const auto date = survey_.find(field_of(end, "_date"));
            if (!time || !date || survey_.is_named(field_of(end, "_date"))) continue;
            const auto of_time = clock_in_header(survey_.header(*time));
            const auto of_date = clock_in_header(survey_.header(*date));
            if (!of_time || !of_date || of_time == of_date) continue;
            survey_.doubt_at(survey_.table.header().line,
                             fmt::format("'{0}' and '{1}' are on different clocks; name two that agree with --columns, "
                                         "or confirm it with --columns \"{2}={0}\" and --airports",
                                         layout_.labels[*date], survey_.header(*time), field_of(end, "_date")));
        }
    }

    /// Under headers that no other field has.
    void find_parts_by_words() {
        const auto headed = [&](std::initializer_list<std::string_view> names, const ColumnCells::Test& test) {
            return survey_.open_columns([&](std::size_t column) {
                return is_one_of(simplify(survey_.header(column)), names) && cells(column).all(test);
            });
        };
        const auto days = headed({"day", "dd", "dy", "tag", "dia", "día", "jour", "dag"}, is_day_of_month);
        const auto months = headed({"month", "mm", "mo", "mth", "monat", "mes", "mois"},
                                   [](std::string_view cell) { return month_in(cell).has_value(); });
        if (days.size() != 1 || months.size() != 1) return;
        survey_.use(days[0], "day");
        survey_.use(months[0], "month");
        for (const std::size_t years : headed({"year", "yyyy", "yr", "jahr", "año", "ano", "année"}, is_digits))
            survey_.use(years, "year");
    }

    void take_parts() {
        if (survey_.find("departure_date") || (!survey_.is_named("day") && times_have_dates() && layout_.is_native))
            return;
        const auto day = survey_.look_up("day");
        if (!day || (!survey_.is_named("day") && !cells(*day).mostly(is_day_of_month))) return;
        const bool is_of_month =
            survey_.is_named("day") ? cells(*day).mostly(is_day_of_month) : simplify(survey_.header(*day)) != "day";
        if (!survey_.look_up("month") && !is_of_month) return;
        if (times_have_dates() && !(survey_.look_up("month") && survey_.look_up("year"))) return;
        survey_.take("day");
        if (survey_.take("month")) survey_.take("year");
    }

    /// A program that makes times of day into instants gives them all the same date, which means nothing.
    void settle_dates_in_times() {
        if (!survey_.may_guess() || layout_.settings.dates_in_times) return;
        if (cells(departure_).all([](std::string_view cell) { return cell.ends_with("+1"); }))
            layout_.settings.dates_in_times = false;
        if (!cells_have_dates()) return;
        const auto date_of = [](std::string_view cell) {
            const auto date = any_date_in(cell);
            return date ? std::tuple(date->year, date->month, date->day) : std::tuple(0, 0, 0);
        };
        const auto first = date_of(cells(departure_).example());
        if (!cells(departure_).all([&](std::string_view cell) { return date_of(cell) == first; })) return;
        // Around midnight, two dates on different clocks differ by a day.
        const auto is_far = [](int one, int other) { return std::abs(one - other) > 1; };
        const bool has_other_dates =
            survey_.find("departure_date") && survey_.cells_of("departure_date").filled() > 0 &&
            share_of_rows(days_in(survey_, departure_), days_in(survey_, survey_.find("departure_date")), is_far) > 0;
        const bool is_comparable =
            !has_open_order(cells(departure_).example()) && !survey_.cells_of("departure_date").any(has_open_order);
        if ((has_other_dates && (is_comparable || survey_.cells_of("departure_date").distinct() > 2)) ||
            first == std::tuple(1970, 1, 1))
            layout_.settings.dates_in_times = false;
    }

    void find_timetable() {
        // From and To are as often airports.
        const auto is_free = [&](std::size_t column) { return survey_.is_open(column); };
        const auto first_day = survey_.look_up("valid_from", is_free);
        const auto last_day = survey_.look_up("valid_to", is_free);
        const auto date = survey_.find("departure_date");
        const bool has_weekdays =
            survey_.look_up("days") || survey_.is_named("monday") || marks_by_header().size() >= working_days;
        // A dated flight may name the pattern that it came from. But with an end and no beginning, the date is that.
        if (date && (first_day || !last_day || (!has_weekdays && !survey_.is_named("valid_to")))) return;
        layout_.is_timetable = true;
        if (date) {
            layout_.columns.erase("departure_date");
            layout_.columns["valid_from"] = *date;
        } else {
            survey_.take("valid_from", is_free);
        }
        if (!survey_.take("valid_to", is_free) && !survey_.find("valid_from")) survey_.take("period");
        if (survey_.find("period") || !survey_.may_guess()) return;
        if (!survey_.find("valid_from")) return find_dates_by_cells();
        const auto ends = survey_.open_columns([&](std::size_t column) {
            return survey_.words(column).has(Topic::end) && !survey_.words(column).has(Topic::aside) &&
                   holds_dates(survey_, column);
        });
        if (ends.size() == 1 && !survey_.find("valid_to")) survey_.use(ends[0], "valid_to");
    }

    void find_dates_by_cells() {
        const auto is_telling = [&](std::size_t column) {
            return !survey_.words(column).has(Topic::aside) && !survey_.words(column).has(Topic::exception) &&
                   !survey_.words(column).has(Topic::other_version);
        };
        const auto periods = survey_.open_columns([&](std::size_t column) {
            return is_telling(column) &&
                   cells(column).mostly([](std::string_view cell) { return period_in(cell).has_value(); });
        });
        const auto dates = survey_.open_columns(
            [&](std::size_t column) { return is_telling(column) && holds_dates(survey_, column); });
        if (periods.size() == 1 && dates.empty() && !survey_.find("valid_to")) return survey_.use(periods[0], "period");
        if (dates.empty() || dates.size() > 2 || !periods.empty()) return;
        const HeaderWords& words = survey_.words(dates[0]);
        const bool has_patterns =
            !survey_.open_columns([&](std::size_t column) { return holds_weekly_patterns(survey_, column); }).empty() ||
            !marks_by_header().empty();
        if (dates.size() == 2) return use_two_dates(dates[0], dates[1], has_patterns);
        if (survey_.find("valid_to")) return words.has(Topic::begin) ? survey_.use(dates[0], "valid_from") : void();
        // One date for all the rows may be the day on which the list was made.
        const bool is_telltale = cells(dates[0]).distinct() > 1 || words.has(Topic::date) || words.has(Topic::day) ||
                                 survey_.context.selection.first_day == Selection().first_day;
        const bool may_bound = (words.has(Topic::begin) && !words.has(Topic::departure)) || words.has(Topic::end) ||
                               words.has(Topic::stretch_of_days);
        if (!has_patterns && !may_bound && words.leg_end() != LegEnd::arrival && is_telltale) use_as_dates(dates[0]);
    }

    void use_as_dates(std::size_t departures) {
        survey_.use(departures, "departure_date");
        layout_.is_timetable = false;
    }

    void use_two_dates(std::size_t first, std::size_t second, bool has_patterns) {
        if (survey_.words(first).leg_end() == LegEnd::arrival || survey_.words(first).has(Topic::end))
            std::swap(first, second);
        survey_.reading().date_order = order_in({first, second});
        const RowValues early = days_in(survey_, first);
        const RowValues late = days_in(survey_, second);
        if (!has_patterns && are_arrival_days(survey_, early, late)) return use_as_dates(first);
        const bool is_worded = survey_.words(first).has(Topic::begin) && survey_.words(second).has(Topic::end);
        if ((!is_worded && !has_patterns) || survey_.find("valid_to") ||
            share_of_rows(early, late, std::less_equal<>()) < 1)
            return;
        survey_.use(first, "valid_from");
        survey_.use(second, "valid_to");
    }

    /// By the day from Monday.
    [[nodiscard]] std::map<std::size_t, std::size_t> marks_by_header() const {
        std::map<std::size_t, std::size_t> marks;
        if (!survey_.may_guess()) return marks;
        std::string initials;
        for (std::size_t column = 0; column < layout_.labels.size(); ++column) {
            const std::string name = survey_.is_open(column) ? day_in_header(survey_.header(column)) : "";
            initials += name.size() == 1 ? name[0] : ' ';
            const auto days = parse_weekdays(name);
            if (days && std::has_single_bit(*days)) marks.emplace(std::countr_zero(*days), column);
        }
        for (const auto& [letters, first_day] :
             {std::pair("mtwtfss", 0), {"smtwtfs", 6}, {"lmxjvsd", 0}, {"lmmjvsd", 0}, {"mdmdfss", 0}}) {
            const std::size_t at = initials.find(letters);
            for (std::size_t day = 0; day < days_in_week && at != std::string::npos; ++day)
                marks[(day + first_day) % days_in_week] = at + day;
        }
        return marks;
    }

    void complete_timetable() {
        for (const char* field : weekday_fields) survey_.take_if_named(field);
        const auto marks = marks_by_header();
        const bool has_working_days =
            marks.size() >= working_days && std::next(marks.begin(), working_days - 1)->first == working_days - 1;
        if (has_working_days && !survey_.is_named("days")) {
            for (const auto& [day, column] : marks) layout_.columns.emplace(weekday_fields[day], column);
        }
        find_dated_marks();
        if (std::ranges::any_of(weekday_fields, [&](const char* field) { return survey_.find(field).has_value(); }))
            return;
        if (marks.size() > 1 && !survey_.look_up("days")) {
            for (const auto& [day, column] : marks)
                survey_.doubt(column, "seems to mark one day of the week, but not all of them are found",
                              {weekday_fields[day]});
        }
        find_weekdays();
        if (!survey_.find("days") && layout_.dated_marks.empty()) doubt_rows_of_marks();
    }

    /// Seven columns of yes and no side by side are most likely a week.
    void doubt_rows_of_marks() {
        const auto is_mark = [](std::string_view cell) { return yes_or_no(cell).has_value(); };
        std::size_t run = 0;
        std::size_t filled = 0;
        for (std::size_t column = 0; column < layout_.labels.size(); ++column) {
            const bool has_marks =
                survey_.is_open(column) && (cells(column).filled() == 0 || cells(column).all(is_mark));
            run = has_marks ? run + 1 : 0;
            filled = has_marks ? filled + cells(column).filled() : 0;
            if (run != days_in_week || filled == 0) continue;
            for (std::size_t day = 0; day < days_in_week; ++day)
                survey_.doubt(column + 1 - days_in_week + day, "may mark one day of the week", {weekday_fields[day]});
        }
    }

    void find_dated_marks() {
        std::optional<bool>& has_marks = layout_.settings.dates_as_headers;
        if (!has_marks.value_or(survey_.may_guess())) return;
        for (std::size_t column = 0; column < layout_.labels.size(); ++column) {
            const auto date = survey_.is_open(column) && is_plainly_date(survey_.header(column))
                                  ? date_in(survey_.header(column))
                                  : std::nullopt;
            if (!date || (date->order_is_open && !survey_.reading().date_order)) continue;
            if (const auto day = date->days(survey_.reading().date_order.value_or(DateOrder::day_first))) {
                layout_.dated_marks[column] = *day;
                has_marks = true;
            }
        }
    }

    void find_weekdays() {
        for (const char* field : {"days_from_sunday", "days_from_zero"}) {
            survey_.take_if_named(field);
            if (const auto column = survey_.find(field)) layout_.columns["days"] = *column;
        }
        if (survey_.find("days")) return;
        auto named = survey_.look_up("days");
        if (!named) named = survey_.look_up("day");
        // "Frequency" may count the flights of a week, whose days another column has.
        if (named && !survey_.is_named("days") && simplify(survey_.header(*named)).starts_with("freq") &&
            cells(*named).all(is_day_of_month) &&
            !survey_.open_columns([&](std::size_t column) { return cells(column).all(is_plainly_weekdays); }).empty()) {
            survey_.pass(*named, "as another column gives the days of the week");
            named.reset();
        }
        if (named) {
            const std::string name = simplify(survey_.header(*named));
            if (!survey_.is_named("days") && (name == "day" || name.starts_with("freq")) &&
                cells(*named).all([](std::string_view cell) { return cell == "0" || is_day_of_month(cell); }))
                return survey_.doubt(*named, "has numbers that need not be days of the week, from 1 for Monday",
                                     {"days", "day"});
            layout_.columns["days"] = *named;
            return;
        }
        const auto found = survey_.open_columns([&](std::size_t column) {
            const HeaderWords& words = survey_.words(column);

            return !words.has(Topic::exception) && words.leg_end() != LegEnd::arrival &&
                   (!words.has(Topic::aside) || words.has(Topic::day)) &&
                   (holds_weekdays(survey_, column) ||
                    (words.has(Topic::day) && cells(column).mostly(is_any_weekdays) &&
                     cells(column).any([](std::string_view cell) { return cell.size() > 2; })));
        });
        if (found.size() != 1 || cells(found[0]).filled() != cells(departure_).filled()) return;
        const std::string name = simplify(survey_.header(found[0]));
        if (name.find("sun") != std::string::npos || name.find("smtw") != std::string::npos)
            return survey_.doubt(found[0], "has days of the week that may count from Sunday",
                                 {"days", "days_from_sunday"});
        survey_.use(found[0], "days");
        if (survey_.may_guess() && !survey_.words(found[0]).has(Topic::day) &&
            !holds_weekly_patterns(survey_, found[0]))
            survey_.warn(survey_.table.header().line,
                         fmt::format("'{0}' is taken for the days of the week; --columns \"days={0}\" confirms it, and "
                                     "--ignore-columns denies it",
                                     shorten(layout_.labels[found[0]])));
    }

    /// The only one that fits all their dates, unless the user has named one.
    [[nodiscard]] std::optional<DateOrder> order_in(const Survey::Columns& columns) const {
        std::optional<DateOrder> order = survey_.reading().date_order;
        const auto note = [&](const std::optional<WrittenTime::Date>& date) {
            if (!order && date) order = date->only_order();
        };
        for (const std::size_t column : columns) {
            (void)cells(column).any([&](std::string_view cell) {
                if (cell.size() < 3 || (cell.size() > 4 && cell[4] == '-' && cell[2] != '-' && cell[1] != '-'))
                    return false;
                if (const auto date = any_date_in(cell)) {
                    note(date);
                } else if (column == survey_.find("departure_date")) {
                    note(parse_date_without_year(cell));
                } else if (const auto period = period_in(cell)) {
                    note(period->first);
                    note(period->second);
                }
                return order.has_value();
            });
        }
        return order;
    }

    void settle_date_order() {
        Survey::Columns columns;
        for (const char* field : {"departure_date", "departure", "departure_time", "arrival_date", "arrival",
                                  "arrival_time", "valid_from", "valid_to", "period"}) {
            if (const auto column = survey_.find(field)) columns.push_back(*column);
        }
        std::optional<DateOrder>& order = survey_.reading().date_order;
        order = order_in(columns);
        for (std::size_t column = 0; column < layout_.labels.size() && !order && layout_.is_timetable; ++column) {
            if (const auto date = date_in(survey_.header(column))) order = date->only_order();
        }
        if (!order && layout_.is_bts && survey_.cells_of("departure_date").any(has_open_order))
            order = DateOrder::month_first;
    }

    Survey& survey_;
    Layout& layout_;
    std::size_t departure_;
};

}  // namespace

void find_day_columns(Survey& survey) {
    DayFinder(survey).run();
}

}  // namespace crewpair
