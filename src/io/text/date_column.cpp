#include "io/text/date_column.hpp"

#include <fmt/core.h>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {

WrittenTime DateColumns::read(const CsvRow& row, std::size_t column, TimeCell expected) const {
    const auto written = parse_time(table_.text(row, column), expected);
    if (!written || (expected == TimeCell::date ? !written->date : !written->time)) {
        const char* example =
            expected == TimeCell::time ? "a time, such as 06:40" : "a date and time, such as 2027-03-01T06:40Z";
        table_.fail(row, fmt::format("'{}' is not {}", shorten(row.cells[column]),
                                     expected == TimeCell::date ? "a date, such as 2027-03-01" : example));
    }
    return *written;
}

int DateColumns::days(const CsvRow& row, const WrittenTime::Date& date) {
    const std::string spelt = date.order_is_open ? fmt::format("{}/{}/{}", date.month, date.day, date.year) : "";
    if (date.order_is_open && !order_) {
        if (!has_looked_) infer_order();
        if (!order_ && date.month != date.day) {
            throw FatalInputError(table_.file(), row.line,
                                  fmt::format("{} may have the day or the month first, and no other date in the file "
                                              "settles it; give --date-order dmy or --date-order mdy",
                                              spelt));
        }
    }
    const auto days = date.days(order_.value_or(DateOrder::month_first));
    if (!days && date.order_is_open) {
        table_.fail(row, fmt::format("{} is no date with the {} first; see --date-order", spelt,
                                     order_ == DateOrder::day_first ? "day" : "month"));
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
