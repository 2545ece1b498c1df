#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/language/fault.hpp"

namespace crewpair::language {

struct Token {
    /// A `duration` has its unit attached, as in 14h. A `clock` is h:mm.
    enum class Kind : std::uint8_t { number, duration, clock, date, word, text, symbol, end };

    Kind kind = Kind::end;
    Position at;
    /// As it is written, but without quotation marks.
    std::string text = {};
    /// In minutes for a duration or a clock, and in days since 1970 for a date.
    double value = 0;
};

/// Adds the tokens of `line` from the byte `from` up to any comment. Throws Fault.
void add_tokens(std::string_view line, int line_number, std::size_t from, std::vector<Token>& tokens);

/// The column of a byte of a line.
[[nodiscard]] int column_of(std::string_view line, std::size_t byte);
[[nodiscard]] bool is_word_character(char c);
/// The minutes in a unit of time, such as "h" or "days".
[[nodiscard]] std::optional<double> minutes_in(std::string_view unit);
/// The minutes that all of `text` spells as h:mm.
[[nodiscard]] std::optional<double> parse_clock(std::string_view text);
/// The days since 1970 that all of `text` spells as 2022-05-14.
[[nodiscard]] std::optional<double> parse_date(std::string_view text);

}  // namespace crewpair::language
