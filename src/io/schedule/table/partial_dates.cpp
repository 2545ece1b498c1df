#include "io/schedule/table/partial_dates.hpp"

#include <chrono>

#include "model/limits.hpp"

namespace crewpair {

bool PartialDates::has_period() const {
    return std::int64_t{last_} - first_ <= limits::horizon_days;
}

std::optional<int> PartialDates::day_of(const WrittenTime::Date& date, DateOrder order) {
    if (!has_period()) return std::nullopt;
    const bool is_swapped = date.order_is_open && order == DateOrder::day_first;
    const std::pair wanted = is_swapped ? std::pair(date.day, date.month) : std::pair(date.month, date.day);
    const auto [known, is_new] = known_.try_emplace(wanted);
    if (!is_new) return known->second;
    // It reaches a leap day.
    constexpr int reach = 2 * 366;
    const auto distance = [&](int day) { return std::max({first_ - day, day - last_, 0}); };
    std::optional<int> nearest;
    for (int day = first_ - reach; day <= last_ + reach; ++day) {
        const std::chrono::year_month_day one{std::chrono::sys_days(std::chrono::days(day))};
        if (one.day() != std::chrono::day(wanted.second) ||
            (wanted.first != 0 && one.month() != std::chrono::month(wanted.first)))
            continue;
        if (nearest && distance(*nearest) == 0 && distance(day) == 0) return std::nullopt;
        if (!nearest || distance(day) < distance(*nearest)) nearest = day;
    }
    return known->second = nearest;
}

}  // namespace crewpair
