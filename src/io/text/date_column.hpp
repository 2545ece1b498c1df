#pragma once

#include <vector>

#include "io/text/csv.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {

/// Reads the dates of a table, all in one order of day and month: the user's, or the only one that fits all of them.
class DateColumns {
public:
    /// The table must outlive it. Where the order or the numbers are left open, the cells of `columns` settle them.
    DateColumns(const CsvTable& table, std::vector<std::size_t> columns, std::optional<DateOrder> order,
                std::optional<TimeNumbers> numbers = {})
        : table_(table), columns_(std::move(columns)), order_(order), numbers_(numbers) {}

    /// Whether the times of day are a spreadsheet's fractions, so that 0.25 is six in the morning.
    [[nodiscard]] bool has_day_fractions() const;

    /// Throws InputError unless the cell holds at least what is expected; a time alone passes for `date_and_time`.
    [[nodiscard]] WrittenTime read(const CsvRow& row, std::size_t column, TimeCell expected) const;
    /// The same for a part of a cell, or for several put together.
    [[nodiscard]] WrittenTime read_text(const CsvRow& row, std::string_view cell, TimeCell expected) const;
    /// Throws InputError if the date needs an order, and nothing settles it.
    [[nodiscard]] DateOrder order_for(const CsvRow& row, const WrittenTime::Date& date);
    /// Since 1970. Throws InputError.
    [[nodiscard]] int days(const CsvRow& row, const WrittenTime::Date& date);
    /// Of a cell that has a date and a time, in UTC unless it has an offset. Throws InputError.
    [[nodiscard]] Minutes instant(const CsvRow& row, std::size_t column);

private:
    /// What 0.25 is among the times: a fraction of a day, twenty-five past midnight, or either.
    enum class SmallNumbers : std::uint8_t { fractions, clock_times, unclear };

    void infer_order();
    [[nodiscard]] SmallNumbers small_numbers() const;

    const CsvTable& table_;
    std::vector<std::size_t> columns_;
    std::optional<DateOrder> order_;
    std::optional<TimeNumbers> numbers_;
    bool has_looked_ = false;
    mutable std::optional<SmallNumbers> small_numbers_;
};

}  // namespace crewpair
