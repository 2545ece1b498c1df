#include "io/schedule/table/timetable.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

bool is_mark_of_flight(const std::string& cell) {
    return !is_one_of(simplify(cell), {"", "0", "n", "no", "false", "na", "nan", "null"}) || cell == "*";
}

}  // namespace

Timetable::Timetable(const CsvTable& table, const Layout& layout)
    : table_(table), layout_(layout), dates_(table, {}, layout.settings.reading.date_order) {
    for (std::size_t day = 0; day < weekday_fields.size(); ++day) {
        if (const auto column = layout.find(weekday_fields[day])) marks_.emplace_back(*column, 1U << day);
    }
}

Weekdays Timetable::weekdays_of(const CsvRow& row) const {
    if (weekdays_) {
        const std::string& cell = table_.text(row, *weekdays_);
        std::string counted = cell;
        if (layout_.find("days_from_zero"))
            std::ranges::for_each(counted, [](char& c) { c = static_cast<char>(c >= '0' && c <= '6' ? c + 1 : c); });
        if (const auto days = parse_weekdays(counted)) {
            const bool has_names = to_lower(cell).find_first_of("mtwfsd") != std::string::npos;
            return layout_.find("days_from_sunday") && !has_names ? (*days >> 1U | *days << 6U) & every_weekday : *days;
        }
        table_.fail(row,
                    fmt::format("'{}' does not tell days of the week, as 1.3.5.., Mon-Fri or daily do{}", shorten(cell),
                                cell == "0" ? "; if 0 is Monday, give --columns days_from_zero=HEADER" : ""));
    }
    Weekdays days = marks_.empty() ? every_weekday : 0;
    for (const auto& [column, day] : marks_) days |= is_mark_of_flight(row.cells[column]) ? day : 0;
    return days;
}

std::optional<int> Timetable::day_in(const CsvRow& row, std::optional<std::size_t> column) {
    if (!column || is_open_end(row.cells[*column])) return std::nullopt;
    return dates_.days(row, dates_.read(row, *column, TimeCell::date).date.value_or(WrittenTime::Date()));
}

std::pair<std::optional<int>, std::optional<int>> Timetable::period_of(const CsvRow& row) {
    if (!period_) return {day_in(row, first_day_), day_in(row, last_day_)};
    const std::string& cell = table_.text(row, *period_);
    if (const auto only = date_in(cell)) return {dates_.days(row, *only), dates_.days(row, *only)};
    const auto ends = period_in(cell);
    if (!ends) table_.fail(row, fmt::format("'{}' is not a period, such as 2027-07-05 to 2027-07-18", shorten(cell)));
    return {dates_.days(row, ends->first), dates_.days(row, ends->second)};
}

std::vector<int> Timetable::days_of(const CsvRow& row, const Selection& selection) {
    const auto [begins, ends] = period_of(row);
    if (begins && ends && *ends < *begins) table_.fail(row, "the period ends before it begins");
    const Weekdays weekdays = weekdays_of(row);
    std::vector<int> days;
    for (const auto& [column, day] : layout_.dated_marks) {
        if (is_mark_of_flight(row.cells[column])) days.push_back(day);
    }
    if (!layout_.dated_marks.empty()) return days;
    const auto reach = selection.reach(begins, ends, 1);
    if (!reach) {
        throw FatalInputError(
            table_.file(), row.line,
            begins || ends
                ? fmt::format("the period is open or longer than {} days; --from and --to cut it", limits::horizon_days)
                : fmt::format(
                      "the departure has no date. For a timetable give --from and --to, at most {} days apart; if the "
                      "dates have a column of another name, give --columns departure_date=NAME",
                      limits::horizon_days));
    }
    for (int day = reach->first; day <= reach->second; ++day) {
        if (falls_on(day, weekdays)) days.push_back(day);
    }
    return days;
}

std::string Timetable::description() const {
    if (!layout_.dated_marks.empty()) return "it is a timetable: each row flies on the dates under which it has a mark";
    const bool has_weekdays = weekdays_ || !marks_.empty();
    const bool has_period = period_ || first_day_ || last_day_;
    return fmt::format("it is a timetable: each row flies {}{}", has_weekdays ? "on its days of the week" : "daily",
                       has_period ? ", within its period" : "");
}

}  // namespace crewpair
