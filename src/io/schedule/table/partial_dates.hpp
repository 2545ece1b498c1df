#pragma once

#include <map>

#include "io/schedule/instance_builder.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {

/// Gives a date without a year, or without a month too, the one that --from and --to point to.
class PartialDates {
public:
    explicit PartialDates(const Selection& selection) : first_(selection.first_day), last_(selection.last_day) {}

    /// Whether the period has two ends, and is no longer than a schedule.
    [[nodiscard]] bool has_period() const;
    /// The only such day within the period, or else the nearest outside it. Its year plays no part, nor a month of
    /// zero. Empty if there is none, or more than one.
    [[nodiscard]] std::optional<int> day_of(const WrittenTime::Date& date, DateOrder order);

private:
    int first_;
    int last_;
    /// By month and day.
    std::map<std::pair<int, int>, std::optional<int>> known_;
};

}  // namespace crewpair
