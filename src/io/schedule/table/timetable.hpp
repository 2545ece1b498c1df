#pragma once

#include <optional>
#include <vector>

#include "io/schedule/instance_builder.hpp"
#include "io/text/date_column.hpp"
#include "io/text/weekdays.hpp"

namespace crewpair {

/// The columns that say on which days a row flies, in a table whose departures have no dates: a period, days of the
/// week, or neither. The table must outlive it.
class Timetable {
public:
    /// Empty for a table of dated flights. `departure` is the column of its time. Throws InputError.
    [[nodiscard]] static std::optional<Timetable> of(const CsvTable& table, const Reading& reading,
                                                     std::size_t departure);

    /// The days since 1970 on which the row flies, as far as the selection may keep them. Throws InputError.
    [[nodiscard]] std::vector<int> days_of(const CsvRow& row, const Selection& selection);
    /// What it goes by, for the user.
    [[nodiscard]] std::string description() const;

private:
    struct Columns {
        std::optional<std::size_t> first_day;
        std::optional<std::size_t> last_day;
        /// Both in one.
        std::optional<std::size_t> period;
        std::optional<std::size_t> weekdays;
        /// In place of that: a column for each day, from Monday.
        std::vector<std::size_t> marks;
    };

    Timetable(const CsvTable& table, const Reading& reading, Columns columns);

    void refuse_unread_columns() const;
    [[nodiscard]] Weekdays weekdays_of(const CsvRow& row) const;
    /// Empty where it is open.
    [[nodiscard]] std::optional<int> day_in(const CsvRow& row, std::optional<std::size_t> column);
    [[nodiscard]] std::pair<std::optional<int>, std::optional<int>> period_of(const CsvRow& row);

    const CsvTable& table_;
    Columns columns_;
    DateColumns dates_;
};

}  // namespace crewpair
