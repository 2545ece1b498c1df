#include "io/text/date_column.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// Of a cell that is a number without a sign, and has a decimal mark.
std::optional<double> decimal_in(std::string_view cell) {
    if (cell.find_first_not_of("0123456789.,") != std::string::npos || cell.find_first_of(".,") == std::string::npos)
        return std::nullopt;
    std::string text(cell);
    std::ranges::replace(text, ',', '.');
    return parse_number(text);
}

}  // namespace

DateColumns::SmallNumbers DateColumns::small_numbers() const {
    if (numbers_) return numbers_ == TimeNumbers::day_fractions ? SmallNumbers::fractions : SmallNumbers::clock_times;
    if (small_numbers_) return *small_numbers_;
    bool has_fractions = false;
    bool has_small = false;
    bool has_late_hours = false;
    bool has_colons = false;
    try {
        table_.for_each_row([&](const CsvRow& row) {
            for (const std::size_t column : columns_) {
                const std::string& cell = row.cells[column];
                const double number = decimal_in(cell).value_or(-1);
                has_small = has_small || (number >= 0 && number < 1);
                has_fractions = has_fractions || (number >= 0 && number < 1 && (cell.size() != 4 || cell[2] > '5'));
                has_late_hours = has_late_hours || (number >= 1 && number <= 24);
                has_colons = has_colons || (cell.size() <= 8 && cell.find(':') != std::string::npos);
            }
        });
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
    }
    const SmallNumbers by_others = has_late_hours || !has_small ? SmallNumbers::clock_times
                                   : has_colons                 ? SmallNumbers::unclear
                                                                : SmallNumbers::fractions;
    return small_numbers_.emplace(has_fractions ? SmallNumbers::fractions : by_others);
}

bool DateColumns::has_day_fractions() const {
    return small_numbers() == SmallNumbers::fractions;
}

WrittenTime DateColumns::read(const CsvRow& row, std::size_t column, TimeCell expected) const {
    return read_text(row, table_.text(row, column), expected);
}

WrittenTime DateColumns::read_text(const CsvRow& row, std::string_view cell, TimeCell expected) const {
    if (const auto number =
            numbers_ && expected == TimeCell::time ? parse_number_as_time(cell, *numbers_) : std::nullopt)
        return *number;
    const bool is_small = expected == TimeCell::time && (cell == "1" || decimal_in(cell).value_or(2) < 2);
    if (is_small && cell != "1" && small_numbers() == SmallNumbers::unclear)
        table_.fail(
            row,
            fmt::format(
                "'{}' may be a time or a fraction of a day; give --time-numbers h.mm or --time-numbers day-fractions",
                cell));
    const auto written = parse_time(cell, is_small && has_day_fractions() ? TimeCell::day_fraction : expected);
    if (!written || (expected == TimeCell::date ? !written->date : !written->time)) {
        const char* example =
            expected == TimeCell::time ? "a time, such as 06:40" : "a date and time, such as 2027-03-01T06:40Z";
        table_.fail(row, fmt::format("'{}' is not {}{}", shorten(cell),
                                     expected == TimeCell::date ? "a date, such as 2027-03-01" : example,
                                     expected == TimeCell::time && parse_number(cell) && !numbers_
                                         ? "; --time-numbers says what else such numbers are"
                                         : ""));
    }
    return *written;
}

DateOrder DateColumns::order_for(const CsvRow& row, const WrittenTime::Date& date) {
    if (date.order_is_open && !order_) {
        if (!has_looked_) infer_order();
        if (!order_ && date.month != date.day) {
            throw FatalInputError(
                table_.file(), row.line,
                fmt::format("{}/{}/{} may have the day or the month first, and no other date in the file "
                            "settles it; give --date-order dmy or --date-order mdy",
                            date.month, date.day, date.year > 0 ? std::to_string(date.year) : ""));
        }
    }
    return order_.value_or(DateOrder::month_first);
}

int DateColumns::days(const CsvRow& row, const WrittenTime::Date& date) {
    const auto days = date.days(order_for(row, date));
    if (!days && date.order_is_open) {
        table_.fail(row, fmt::format("{}/{}/{} is no date with the {} first; see --date-order", date.month, date.day,
                                     date.year, order_ == DateOrder::day_first ? "day" : "month"));
    }
    if (!days) table_.fail(row, fmt::format("there is no day {} in month {} of {}", date.day, date.month, date.year));
    return *days;
}

Minutes DateColumns::instant(const CsvRow& row, std::size_t column) {
    const WrittenTime written = read(row, column, TimeCell::date);
    return days(row, written.date.value_or(WrittenTime::Date())) * minutes_per_day + written.time.value_or(0) -
           written.offset.value_or(0);
}

void DateColumns::infer_order() {
    has_looked_ = true;
    try {
        table_.for_each_row([this](const CsvRow& row) {
            for (const std::size_t column : columns_) {
                const auto written = order_ ? std::nullopt : parse_time(row.cells[column], TimeCell::date);
                if (!written || !written->date || !written->date->order_is_open) continue;
                if (written->date->month > 12) order_ = DateOrder::day_first;
                if (written->date->day > 12) order_ = DateOrder::month_first;
            }
        });
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
        return;
    }
}

}  // namespace crewpair
