#pragma once

#include <optional>
#include <vector>

#include "io/schedule/instance_builder.hpp"
#include "io/schedule/table/layout.hpp"
#include "io/text/date_column.hpp"
#include "io/text/weekdays.hpp"

namespace crewpair {

/// Reads on which days a row flies, in a table whose departures have no dates: by a period, days of the week, marks
/// under dates, or none of them. The table and the layout must outlive it.
class Timetable {
public:
    Timetable(const CsvTable& table, const Layout& layout);

    /// The days since 1970 on which the row flies, as far as the selection may keep them. Throws InputError.
    [[nodiscard]] std::vector<int> days_of(const CsvRow& row, const Selection& selection);
    /// What it goes by, for the user.
    [[nodiscard]] std::string description() const;

private:
    [[nodiscard]] Weekdays weekdays_of(const CsvRow& row) const;
    /// Empty where it is open.
    [[nodiscard]] std::optional<int> day_in(const CsvRow& row, std::optional<std::size_t> column);
    [[nodiscard]] std::pair<std::optional<int>, std::optional<int>> period_of(const CsvRow& row);

    const CsvTable& table_;
    const Layout& layout_;
    std::optional<std::size_t> first_day_ = layout_.find("valid_from");
    std::optional<std::size_t> last_day_ = layout_.find("valid_to");
    /// Both in one.
    std::optional<std::size_t> period_ = layout_.find("period");
    std::optional<std::size_t> weekdays_ = layout_.find("days");
    /// In place of that: columns, each with its day.
    std::vector<std::pair<std::size_t, Weekdays>> marks_;
    DateColumns dates_;
};

}  // namespace crewpair
