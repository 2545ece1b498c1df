#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace crewpair {

enum class DateOrder : std::uint8_t { day_first, month_first };
enum class TimeBasis : std::uint8_t { utc, local };

/// The user's answers to what files can leave open.
struct Reading {
    /// Of files that are not Unicode, by iconv's name for it.
    std::optional<std::string> encoding;
    /// The header for each field that no usual name fits.
    std::map<std::string, std::string> columns;
    std::optional<DateOrder> date_order;
    /// Of the times in a table that have no offset of their own.
    std::optional<TimeBasis> time_basis;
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
