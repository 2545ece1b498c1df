#include "io/schedule/table/named_clock.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr int hours_farthest_west = -12;
constexpr int hours_farthest_east = 14;

/// In hours. Those that stand for several offsets, such as CST, IST, BST and AST, are left out.
std::optional<double> hours_of_abbreviation(std::string_view word) {
    static const std::map<std::string_view, double> offsets{
        {"HST", -10},  {"AKST", -9},   {"AKDT", -8}, {"PST", -8},  {"PDT", -7},   {"MST", -7},   {"MDT", -6},
        {"CDT", -5},   {"EST", -5},    {"EDT", -4},  {"ADT", -3},  {"NST", -3.5}, {"NDT", -2.5}, {"WET", 0},
        {"WEST", 1},   {"CET", 1},     {"CEST", 2},  {"MEZ", 1},   {"MESZ", 2},   {"EET", 2},    {"EEST", 3},
        {"MSK", 3},    {"SAST", 2},    {"HKT", 8},   {"SGT", 8},   {"JST", 9},    {"KST", 9},    {"AWST", 8},
        {"ACST", 9.5}, {"ACDT", 10.5}, {"AEST", 10}, {"AEDT", 11}, {"NZST", 12},  {"NZDT", 13}};
    const auto found = offsets.find(word);
    return found == offsets.end() ? std::nullopt : std::optional(found->second);
}

bool is_letter(char c) {
    return std::isalpha(static_cast<unsigned char>(c)) != 0;
}

/// Of digits without a sign.
std::optional<double> minutes_of_offset(std::string text) {
    std::ranges::replace(text, ',', '.');
    const std::vector<std::string_view> parts = split(text, ':');
    if (parts.size() > 1) {
        const auto hours = parse_number(parts[0]);
        const auto minutes = parse_number(parts[1]);
        return hours && minutes ? std::optional(*hours * minutes_per_hour + *minutes) : std::nullopt;
    }
    const auto number = parse_number(text);
    if (!number) return std::nullopt;
    // Hours and minutes, as in 530 or 5.30.
    const bool has_point = text.ends_with(".30") || text.ends_with(".45");
    if (!has_point && *number <= hours_farthest_east) return *number * minutes_per_hour;
    const double packed = std::round(has_point ? 100 * *number : *number);
    const double minutes = std::fmod(packed, 100);
    if (packed < 100 || minutes >= minutes_per_hour) return std::nullopt;
    return (packed - minutes) / 100 * minutes_per_hour + minutes;
}

}  // namespace

std::optional<Minutes> parse_offset(std::string_view text, bool in_minutes) {
    const std::string lower = with_hyphens(to_lower(text));
    std::string_view rest = lower;
    if (rest.starts_with("utc") || rest.starts_with("gmt")) rest = trim(rest.substr(3));
    const int sign = rest.starts_with('-') ? -1 : 1;
    if (rest.starts_with('-') || rest.starts_with('+')) rest = trim(rest.substr(1));
    if (rest.ends_with('h')) rest = trim(rest.substr(0, rest.size() - 1));
    if (rest.empty() || rest.find_first_not_of("0123456789:.,") != std::string_view::npos) return std::nullopt;
    auto size = in_minutes ? parse_number(rest) : minutes_of_offset(std::string(rest));
    constexpr double seconds_per_minute = 60;
    if (in_minutes && size > hours_farthest_east * minutes_per_hour) size = size.value_or(0) / seconds_per_minute;
    constexpr double quarter_hour = 15;
    if (!size || std::fmod(*size, quarter_hour) != 0) return std::nullopt;
    const double hours = sign * *size / minutes_per_hour;
    if (hours < hours_farthest_west || hours > hours_farthest_east) return std::nullopt;
    return sign * static_cast<Minutes>(*size);
}

std::optional<NamedClock> parse_clock(std::string_view text) {
    if (is_one_of(text, {"utc", "gmt", "z", "zulu"})) return NamedClock{0};
    if (is_one_of(text, {"local", "local time", "lt", "l", "loc", "lcl"})) return NamedClock{};
    if (const auto offset = parse_offset(text)) return NamedClock{offset};
    if (const auto hours = hours_of_abbreviation(text))
        return NamedClock{static_cast<Minutes>(*hours * minutes_per_hour), {}, std::string(text)};
    for (const std::string_view word :
         {"CST", "IST", "BST", "AST", "GST", "ET", "CT", "MT", "PT", "BRT", "WIB", "EAT", "WAT", "CAT", "PKT"}) {
        if (text == word) return NamedClock{.abbreviation = std::string(text)};
    }
    const auto zone = text.find('/') != std::string_view::npos ? TimeZone::named(std::string(text)) : std::nullopt;
    return zone ? std::optional(NamedClock{.zone = zone}) : std::nullopt;
}

std::optional<NamedClock> parse_fixed_clock(std::string_view text) {
    if (const auto zone = TimeZone::named(std::string(text))) return NamedClock{.zone = zone};
    const auto offset = text.find_first_of("+-") != std::string_view::npos ? parse_offset(text) : std::nullopt;
    return offset ? std::optional(NamedClock{offset}) : std::nullopt;
}

MarkedTime split_off_clock(std::string_view cell) {
    std::string_view rest = cell;
    std::string_view day_shift;
    for (const std::string_view shift : {"(+1)", "+1"}) {
        if (rest.ends_with(shift)) day_shift = shift;
    }
    if (!day_shift.empty()) rest = trim(rest.substr(0, rest.size() - day_shift.size()));
    if (rest.ends_with(')') || rest.ends_with(']')) rest.remove_suffix(1);
    std::size_t begin = rest.size();
    while (begin > 0 && (is_letter(rest[begin - 1]) || rest[begin - 1] == '/' || rest[begin - 1] == '_')) --begin;
    const std::string_view mark = rest.substr(begin);
    if (mark.empty() || begin == 0 || is_one_of(mark, {"z", "utc", "gmt", "am", "pm", "a", "p", "m"})) return {cell};
    rest = trim(rest.substr(0, begin));
    if (rest.ends_with('(') || rest.ends_with('[')) rest.remove_suffix(1);
    return {trim(rest), is_one_of(mark, {"uhr", "h", "hrs"}) ? "" : mark, day_shift};
}

}  // namespace crewpair
