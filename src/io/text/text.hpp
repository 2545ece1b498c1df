#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crewpair {

[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
/// Also takes off the spaces that cannot be seen: no-break, narrow and zero-width ones.
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string to_lower(std::string_view text);
/// In lower case and without spaces or punctuation, so that "Dep. Time" and "dep_time" are one name.
[[nodiscard]] std::string simplify(std::string_view text);
/// In any letter case. The words are in lower case.
[[nodiscard]] bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words);
[[nodiscard]] bool is_digits(std::string_view text);
/// With a hyphen for each typographic minus or dash.
[[nodiscard]] std::string with_hyphens(std::string text);
/// The first few of `count` items, and how many more there are.
[[nodiscard]] std::string listed(const std::vector<std::string>& items, std::size_t most, std::size_t count);
/// At most a line's worth of it, for a message.
[[nodiscard]] std::string shorten(std::string_view text);

/// The finite number that all of `text` spells as a program would, if it does.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// A number as people write it: with a decimal point or comma, and perhaps its thousands set off.
struct WrittenNumber {
    std::optional<double> value;
    /// It has no value because it has two, as 1,250 has.
    bool is_ambiguous = false;

    /// `mark` is the decimal mark, if it is known. Without one, 1.250 is ambiguous only where commas are `likely`.
    WrittenNumber(std::string_view text, std::optional<char> mark, bool commas_are_likely = false);
    /// What to add to the message if there is no value.
    [[nodiscard]] std::string_view advice() const;
};

}  // namespace crewpair
