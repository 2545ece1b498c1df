#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace crewpair::language {

enum class Type : std::uint8_t {
    condition,
    number,
    duration,
    /// A number for each minute.
    rate,
    time,
    /// Written h:mm, and so a duration or a time of day by what it meets.
    clock,
    date,
    weekday,
    role,
    name,
    /// A word that is no attribute, and means something only beside a name, a weekday, a role or a condition.
    word,
};

/// With its article, for a message.
[[nodiscard]] constexpr std::string_view in_words(Type type) {
    constexpr auto words =
        std::to_array<std::string_view>({"a condition", "a plain number", "a duration", "a rate", "a time of day",
                                         "a time", "a date", "a weekday", "a role", "a name", "a word"});
    return words[static_cast<std::size_t>(type)];
}

}  // namespace crewpair::language
