#pragma once

#include <vector>

#include "io/text/csv.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {

/// Reads the dates of a table, all in one order of day and month: the user's, or the only one that fits all of them.
class DateColumns {
public:
    /// The table must outlive it.
    DateColumns(const CsvTable& table, std::vector<std::size_t> columns, std::optional<DateOrder> order)
        : table_(table), columns_(std::move(columns)), order_(order) {}

    /// Throws InputError unless the cell holds at least what is expected; a time alone passes for `date_and_time`.
    [[nodiscard]] WrittenTime read(const CsvRow& row, std::size_t column, TimeCell expected) const;
    /// Since 1970. Throws InputError.
    [[nodiscard]] int days(const CsvRow& row, const WrittenTime::Date& date);
    /// Of a cell that has a date and a time, in UTC unless it has an offset. Throws InputError.
    [[nodiscard]] Minutes instant(const CsvRow& row, std::size_t column);

private:
    void infer_order();

    const CsvTable& table_;
    std::vector<std::size_t> columns_;
    std::optional<DateOrder> order_;
    bool has_looked_ = false;
};

}  // namespace crewpair
