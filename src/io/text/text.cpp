#include "io/text/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace crewpair {
namespace {

constexpr std::array<std::string_view, 5> wide_blanks{"\u00a0", "\u202f", "\u2009", "\u200b", "\ufeff"};

bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\n';
}

/// The value with this decimal mark, if the other marks set off whole groups of three digits.
std::optional<double> read_with_mark(std::string text, char mark) {
    const std::size_t point = std::min(text.find(mark), text.size());
    const auto is_separator = [](char c) { return c == ',' || c == '.' || c == ' ' || c == '\''; };
    const bool is_grouped = std::any_of(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(point), is_separator);
    if (is_grouped && (text[0] == '0' || is_separator(text[0]))) return std::nullopt;
    std::string plain;
    for (std::size_t i = 0; i < point; ++i) {
        if (is_grouped && is_separator(text[i]) != ((point - i) % 4 == 0)) return std::nullopt;
        if (!is_separator(text[i])) plain += text[i];
    }
    if (point < text.size()) text[point] = '.';
    return parse_number(plain.append(text, point));
}

}  // namespace

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string_view trim(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
        while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
        for (const std::string_view blank : wide_blanks) {
            if (text.starts_with(blank)) text.remove_prefix(blank.size());
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::string to_lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

std::string simplify(std::string_view text) {
    std::string simple = to_lower(text);
    for (const std::string_view blank : wide_blanks) {
        for (std::size_t at = simple.find(blank); at != std::string::npos; at = simple.find(blank, at))
            simple[at] = simple[at + 1] = simple[at + blank.size() - 1] = ' ';
    }
    std::erase_if(simple, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return simple;
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    const auto is_alike = [](char c, char lower) {
        return c == lower || (c >= 'A' && c <= 'Z' && c - 'A' + 'a' == lower);
    };
    return std::ranges::any_of(words, [&](std::string_view word) { return std::ranges::equal(text, word, is_alike); });
}

bool is_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::string with_hyphens(std::string text) {
    for (const std::string_view dash : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"}) {
        for (auto at = text.find(dash); at != std::string::npos; at = text.find(dash, at))
            text.replace(at, dash.size(), 1, '-');
    }
    return text;
}

std::string listed(const std::vector<std::string>& items, std::size_t most, std::size_t count) {
    std::string text;
    for (std::size_t i = 0; i < std::min(most, items.size()); ++i) text.append(i > 0 ? ", " : "").append(items[i]);
    return count > most ? text + " and " + std::to_string(count - most) + " more" : text;
}

std::string shorten(std::string_view text) {
    std::size_t length = 60;
    if (text.size() <= length) return std::string(text);
    while (length > 0 && (text[length] & 0xc0) == 0x80) --length;
    return std::string(text.substr(0, length)).append("...");
}

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
    return value;
}

WrittenNumber::WrittenNumber(std::string_view text, std::optional<char> mark, bool commas_are_likely) {
    constexpr std::size_t longest = 60;
    if (text.size() > longest) return;
    std::string spelt = with_hyphens(std::string(text));
    for (const std::string_view blank : wide_blanks) {
        for (std::size_t at = spelt.find(blank); at != std::string::npos; at = spelt.find(blank))
            spelt.replace(at, blank.size(), 1, ' ');
    }
    const auto with_point = mark == ',' ? std::nullopt : read_with_mark(spelt, '.');
    const auto with_comma = mark == '.' ? std::nullopt : read_with_mark(spelt, ',');
    is_ambiguous = with_point && with_comma && with_point != with_comma && (commas_are_likely || !parse_number(text));
    if (!is_ambiguous) value = with_point ? with_point : with_comma;
}

std::string_view WrittenNumber::advice() const {
    return is_ambiguous ? ", which can be read in two ways; give --decimal point or --decimal comma" : "";
}

}  // namespace crewpair
