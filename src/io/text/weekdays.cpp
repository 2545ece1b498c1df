#include "io/text/weekdays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::size_t week = 7;
constexpr std::array<std::string_view, week> weekday_names{"monday", "tuesday",  "wednesday", "thursday",
                                                           "friday", "saturday", "sunday"};
constexpr Weekdays weekend = 0x60;

/// Seven places, each with the mark of its day or a filler.
std::optional<Weekdays> by_places(std::string_view text) {
    struct Marks {
        std::string_view marks;
        std::size_t first_day = 0;
    };
    constexpr std::string_view fillers = " .-_*0n/";
    if (text.size() != week) return std::nullopt;
    for (const auto [marks, first_day] :
         {Marks{"1234567"}, {"mtwtfss"}, {"smtwtfs", 6}, {"1111111"}, {"yyyyyyy"}, {"xxxxxxx"}}) {
        Weekdays days = 0;
        bool fits = true;
        for (std::size_t place = 0; place < week; ++place) {
            if (text[place] == marks[place]) days |= 1U << ((place + first_day) % week);
            fits = fits && (text[place] == marks[place] || fillers.find(text[place]) != std::string_view::npos);
        }
        if (fits) return days;
    }
    return std::nullopt;
}

/// As in MWF. A lone T or S is either of two days.
std::optional<Weekdays> by_initials(std::string_view text) {
    if (text.find_first_not_of("mtwfs") != std::string_view::npos) return std::nullopt;
    std::optional<Weekdays> found;
    for (Weekdays days = 1; days <= every_weekday; ++days) {
        std::string initials;
        for (std::size_t day = 0; day < week; ++day) initials.append(days >> day & 1U, weekday_names[day][0]);
        if (initials != text) continue;
        if (found) return std::nullopt;
        found = days;
    }
    return found;
}

/// Takes a digit, or two letters or more of a name, off the front.
std::optional<std::size_t> take_day(std::string_view& text) {
    if (text.front() >= '1' && text.front() <= '7') {
        const std::size_t day = text.front() - '1';
        text.remove_prefix(1);
        return day;
    }
    for (std::size_t day = 0; day < week; ++day) {
        const auto shared = std::ranges::mismatch(text, weekday_names[day]).in1 - text.begin();
        const bool is_only_initial = shared == 1 && (day == 0 || day == 2 || day == 4);
        if (shared < 2 && !is_only_initial) continue;
        text.remove_prefix(shared);
        if (shared == std::ssize(weekday_names[day]) && (text == "s" || text.starts_with("s,"))) text.remove_prefix(1);
        return day;
    }
    return std::nullopt;
}

/// Days and ranges of days, as in 135, 1-5 or "Mon-Wed, Sat".
std::optional<Weekdays> by_list(std::string_view text) {
    // In 1-3-5 the hyphens only set the days apart.
    const bool has_ranges = std::ranges::count(text, '-') < 2 || text.find_first_of(", ") != std::string_view::npos;
    Weekdays days = 0;
    std::optional<std::size_t> last;
    bool is_range = false;
    while (!text.empty()) {
        const bool is_dash = text.front() == '-' || text.starts_with("to ");
        if (is_dash || std::string_view(" ,.;/_+&|").find(text.front()) != std::string_view::npos) {
            is_range = is_range || (is_dash && has_ranges && last);
            text.remove_prefix(text.front() == 't' ? 2 : 1);
            continue;
        }
        const auto day = take_day(text);
        if (!day || (days >> *day & 1U) != 0) return std::nullopt;
        for (std::size_t between = last.value_or(0); is_range && between != *day; between = (between + 1) % week)
            days |= 1U << between;
        days |= 1U << *day;
        last = day;
        is_range = false;
    }
    return days;
}

/// The word for a day, or between two, in English. Any other stays as it is.
std::string_view in_english(std::string_view word) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, week + 3> translations{{
        {"mon", " montag lun lundi lunes lunedì man mandag mån ma maandag seg segunda "},
        {"tue", " di dienstag mar mardi martes martedì tir tirsdag tis dinsdag ter terça "},
        {"wed", " mi mittwoch mer mercredi mié mie miércoles mercoledì ons onsdag wo woensdag qua quarta "},
        {"thu", " do donnerstag jeu jeudi jue jueves gio giovedì tor torsdag donderdag qui quinta "},
        {"fri", " freitag ven vendredi vie viernes venerdì fre fredag vr vrijdag sex sexta "},
        {"sat", " samstag sam samedi sáb sab sábado sabato lør lørdag lör za zaterdag "},
        {"sun", " so sonntag dim dimanche dom domingo domenica søn søndag sön zo zondag "},
        {"to", " thru through till bis au "},
        {",", " and und et "},
        {"daily", " täglich tgl diario diário quotidien daglig dagelijks "},
    }};
    const std::string padded = fmt::format(" {} ", word);
    const auto* const found = std::ranges::find_if(
        translations, [&](const auto& one) { return one.second.find(padded) != std::string_view::npos; });
    return found == translations.end() ? word : found->first;
}

std::string translated(std::string_view lower) {
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
    std::string text;
    while (!lower.empty()) {
        const std::size_t length = std::max<std::size_t>(1, std::ranges::find_if_not(lower, is_letter) - lower.begin());
        text += length > 1 ? in_english(lower.substr(0, length)) : lower.substr(0, 1);
        lower.remove_prefix(length);
    }
    return text;
}

std::optional<Weekdays> any_spelling(std::string_view text) {
    const std::string simple = simplify(text);
    if (simple == "daily" || simple == "d" || simple == "dly" || simple == "everyday" || simple == "all")
        return every_weekday;
    if (is_one_of(simple, {"weekdays", "weekday", "workingdays"})) return every_weekday & ~weekend;
    if (simple == "weekends" || simple == "weekend") return weekend;
    if (const auto days = by_places(text)) return days;
    // A spreadsheet drops the zeros in front of 0204060.
    if (text.size() < week && text.find('0') != std::string_view::npos) {
        const std::string filled = std::string(week - text.size(), '0').append(text);
        return filled.find('1') == std::string::npos ? by_places(filled) : std::nullopt;
    }
    if (const auto days = by_list(text)) return days;
    return text.find('-') == std::string_view::npos ? by_initials(simple) : std::nullopt;
}

}  // namespace

std::optional<Weekdays> parse_weekdays(std::string_view text) {
    std::string lower = with_hyphens(to_lower(trim(text)));
    constexpr std::size_t longest = 100;
    if (lower.size() > longest) return std::nullopt;
    for (const std::string_view filler : {"every ", "each ", "only ", "on "}) {
        if (lower.starts_with(filler) && lower != "every day") lower.erase(0, filler.size());
    }
    if (lower.ends_with(" only")) lower.erase(lower.rfind(' '));
    std::optional<Weekdays> days = any_spelling(lower);
    if (!days) days = any_spelling(translated(lower));
    const std::string_view rest = trim(std::string_view(lower).substr(lower.starts_with("daily") ? 5 : 0));
    for (const std::string_view but : {"except", "excl", "exc", "ex", "x"}) {
        if (days || !rest.starts_with(but)) continue;
        if (const auto left_out = any_spelling(trim(rest.substr(but.size()))); left_out > 0U)
            days = every_weekday & ~*left_out;
    }
    return days == 0U ? std::nullopt : days;
}

}  // namespace crewpair
