#include "io/schedule/table/timetable.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

std::optional<WrittenTime::Date> date_in(std::string_view cell) {
    const auto written = parse_time(trim(cell), TimeCell::date);
    return written ? written->date : std::nullopt;
}

bool is_open_end(const std::string& cell) {
    const std::string simple = simplify(cell);
    return simple.empty() || simple == "00xxx00" || simple == "open" || simple == "ufn" ||
           simple.find("9999") != std::string::npos;
}

/// The two dates of a cell such as 05JUL27-18JUL27.
std::optional<std::pair<WrittenTime::Date, WrittenTime::Date>> dates_in(std::string_view cell) {
    constexpr std::size_t longest = 100;
    for (std::size_t at = 1; at < cell.size() && cell.size() < longest; ++at) {
        for (const std::string_view between : {"-", "/", "\u2013", "to", "..", " "}) {
            if (!cell.substr(at).starts_with(between)) continue;
            const auto first = date_in(cell.substr(0, at));
            const auto last = date_in(cell.substr(at + between.size()));
            if (first && last) return std::pair(*first, *last);
        }
    }
    return std::nullopt;
}

std::vector<std::size_t> columns_for_each_day(const CsvTable& table) {
    std::vector<std::size_t> columns;
    const auto& headers = table.header().cells;
    for (Weekdays day = 1; day < every_weekday; day *= 2) {
        const auto found = std::ranges::find_if(headers, [day](const std::string& header) {
            const std::string name = simplify(header);
            return parse_weekdays(name.starts_with("day") ? name.substr(3) : name) == day;
        });
        if (found == headers.end()) return {};
        columns.push_back(found - headers.begin());
    }
    return columns;
}

std::vector<std::size_t> present(std::initializer_list<std::optional<std::size_t>> columns) {
    std::vector<std::size_t> found;
    for (const auto& column : columns) {
        if (column) found.push_back(*column);
    }
    return found;
}

}  // namespace

std::optional<Timetable> Timetable::of(const CsvTable& table, const Reading& reading, std::size_t departure) {
    const CsvRow first = table.first_row();
    const bool has_parts = table.find_column("year") && table.find_column("month") && table.find_column("day");
    const auto written = parse_time(first.cells[departure], TimeCell::date_and_time);
    const auto date = table.find_column("departure_date");
    if (has_parts || (written && written->date) ||
        (!date && !parse_time(first.cells[departure], TimeCell::day_fraction)))
        return std::nullopt;
    // From and To are as often airports.
    const auto is_no_airport = [&](std::size_t column) {
        const std::string name = simplify(table.header().cells[column]);
        return (name != "from" && name != "to") || first.cells[column].empty() || date_in(first.cells[column]);
    };
    Columns columns{table.find_column("valid_from", is_no_airport), table.find_column("valid_to", is_no_airport),
                    table.find_column("period"), table.find_column("days"), columns_for_each_day(table)};
    if (date) {
        // A dated flight may name the pattern that it came from. But with an end and no beginning, the date is that.
        if (columns.first_day || !columns.last_day || (!columns.weekdays && columns.marks.empty())) return std::nullopt;
        columns.first_day = date;
    }
    if (columns.first_day || columns.last_day) columns.period.reset();
    if (!columns.marks.empty()) columns.weekdays.reset();
    if (!columns.weekdays && columns.marks.empty()) columns.weekdays = table.find_column("day");
    Timetable timetable(table, reading, std::move(columns));
    timetable.refuse_unread_columns();
    return timetable;
}

Timetable::Timetable(const CsvTable& table, const Reading& reading, Columns columns)
    : table_(table),
      columns_(std::move(columns)),
      dates_(table, present({columns_.first_day, columns_.last_day}), reading.date_order) {}

/// To pass over a column of dates or of weekdays would put flights on days that do not have them.
void Timetable::refuse_unread_columns() const {
    const std::vector<std::size_t> read =
        present({columns_.first_day, columns_.last_day, columns_.period, columns_.weekdays});
    const bool has_period = columns_.period || (columns_.first_day && columns_.last_day);
    const bool has_weekdays = columns_.weekdays || !columns_.marks.empty();
    const CsvRow first = table_.first_row();
    for (std::size_t column = 0; column < first.cells.size(); ++column) {
        const std::string& cell = first.cells[column];
        if (std::ranges::count(read, column) > 0) continue;
        const auto refuse = [&](const char* what, const char* fields) {
            table_.fail(
                table_.header(),
                fmt::format(
                    "the departures have no date, and the column '{}' seems to hold {}; name it with --columns as {}",
                    shorten(table_.header().cells[column]), what, fields));
        };
        constexpr std::size_t shortest_telling = 7;
        if (cell.size() < shortest_telling) continue;
        if (!has_period && (date_in(cell) || dates_in(cell)))
            refuse("dates", "departure_date, valid_from, valid_to or period");
        if (!has_weekdays && parse_weekdays(cell)) refuse("days of the week", "days");
    }
    if (!columns_.weekdays) return;
    const std::string& header = table_.header().cells[*columns_.weekdays];
    if (simplify(header) != "day" && !simplify(header).starts_with("freq")) return;
    bool are_small_numbers = true;
    table_.for_each_row([&](const CsvRow& row) {
        constexpr int most_days_in_month = 31;
        are_small_numbers =
            are_small_numbers && parse_number(row.cells[*columns_.weekdays]).value_or(infinity) <= most_days_in_month;
    });
    if (are_small_numbers) {
        table_.fail(table_.header(),
                    fmt::format("the numbers under '{}' need not be days of the week; if they are, from 1 for Monday, "
                                "head the column 'weekday', and otherwise give each flight its date",
                                shorten(header)));
    }
}

Weekdays Timetable::weekdays_of(const CsvRow& row) const {
    if (columns_.weekdays) {
        const std::string& cell = table_.text(row, *columns_.weekdays);
        if (const auto days = parse_weekdays(cell)) return *days;
        table_.fail(row,
                    fmt::format("'{}' does not tell days of the week, as 1.3.5.., Mon-Fri or daily do", shorten(cell)));
    }
    Weekdays days = columns_.marks.empty() ? every_weekday : 0;
    for (std::size_t day = 0; day < columns_.marks.size(); ++day) {
        const std::string mark = simplify(row.cells[columns_.marks[day]]);
        if (!mark.empty() && mark != "0" && mark != "n" && mark != "no" && mark != "false") days |= 1U << day;
    }
    return days;
}

std::optional<int> Timetable::day_in(const CsvRow& row, std::optional<std::size_t> column) {
    if (!column || is_open_end(row.cells[*column])) return std::nullopt;
    return dates_.days(row, dates_.read(row, *column, TimeCell::date).date.value_or(WrittenTime::Date()));
}

std::pair<std::optional<int>, std::optional<int>> Timetable::period_of(const CsvRow& row) {
    if (!columns_.period) return {day_in(row, columns_.first_day), day_in(row, columns_.last_day)};
    const std::string& cell = table_.text(row, *columns_.period);
    if (const auto only = date_in(cell)) return {dates_.days(row, *only), dates_.days(row, *only)};
    const auto ends = dates_in(cell);
    if (!ends) table_.fail(row, fmt::format("'{}' is not a period, such as 2027-07-05 to 2027-07-18", shorten(cell)));
    return {dates_.days(row, ends->first), dates_.days(row, ends->second)};
}

std::vector<int> Timetable::days_of(const CsvRow& row, const Selection& selection) {
    const auto [begins, ends] = period_of(row);
    if (begins && ends && *ends < *begins) table_.fail(row, "the period ends before it begins");
    const Weekdays weekdays = weekdays_of(row);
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
    std::vector<int> days;
    for (int day = reach->first; day <= reach->second; ++day) {
        if (falls_on(day, weekdays)) days.push_back(day);
    }
    return days;
}

std::string Timetable::description() const {
    const bool has_weekdays = columns_.weekdays || !columns_.marks.empty();
    const bool has_period = columns_.period || columns_.first_day || columns_.last_day;
    return fmt::format("it is a timetable: each row flies {}{}", has_weekdays ? "on its days of the week" : "daily",
                       has_period ? ", within its period" : "");
}

}  // namespace crewpair
