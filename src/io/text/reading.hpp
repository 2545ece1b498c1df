#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace crewpair {

enum class DateOrder : std::uint8_t { day_first, month_first };
enum class TimeBasis : std::uint8_t { utc, local };
/// What a number is among the times of a table: half past seven as 730, 7.3, 7.5, 450 or 0.3125.
enum class TimeNumbers : std::uint8_t { packed, hours_and_minutes, hours, minutes, day_fractions };

/// The user's answers to what files can leave open.
struct Reading {
    /// Of files that are not Unicode, by iconv's name for it.
    std::optional<std::string> encoding;
    /// The header for each field that no usual name fits.
    std::map<std::string, std::string> columns;
    /// Headers of a table of flights: those to pass over, and those whose empty cells stand for the one above.
    std::vector<std::string> ignored_columns;
    std::vector<std::string> filled_down;
    std::optional<DateOrder> date_order;
    /// Of the times in a table that have no offset of their own.
    std::optional<TimeBasis> time_basis;
    /// In place of that: the one zone or offset that they are all on.
    std::optional<std::string> time_zone;
    std::optional<TimeNumbers> time_numbers;
    /// '.' or ','.
    std::optional<char> decimal_mark;
    /// For a local time at a change of the clocks: whether to take the later of its two readings.
    std::optional<bool> later_at_clock_change;
    /// Contents that a program has given, by the names that stand for their files. Null for none.
    std::shared_ptr<const std::map<std::string, std::string>> in_memory;
    /// Hears of what was assumed or passed over.
    std::function<void(const std::string&)> warn = [](const std::string& /*text*/) {};
};

}  // namespace crewpair
