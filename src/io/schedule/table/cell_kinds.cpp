#include "io/schedule/table/cell_kinds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/schedule/ssim_records.hpp"
#include "io/schedule/table/named_clock.hpp"
#include "io/text/text.hpp"
#include "io/text/weekdays.hpp"

namespace crewpair {
namespace {

constexpr std::size_t longest_telling_cell = 100;

bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}
bool is_small_letter(char c) {
    return c >= 'a' && c <= 'z';
}
bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
bool is_capital_or_digit(char c) {
    return is_capital(c) || is_digit(c);
}

bool is_code_in_capitals(std::string_view text) {
    return is_airport_code(text) && is_capital(text[0]);
}

/// IATA's and ICAO's designators of airliners, and the names of their families.
bool is_type_designator(std::string_view word) {
    constexpr std::string_view known =
        " 220 221 223 290 295 300 310 313 318 319 31n 320 321 32a 32b 32n 32q 32s 330 332 333 338 339 340 342 343 345 "
        "346 350 351 "
        "359 380 388 717 722 727 732 733 734 735 736 737 738 739 73c 73g 73h 73j 73w 744 747 748 74h 752 753 757 75w "
        "762 763 764 "
        "767 76w 772 773 777 779 77l 77w 781 787 788 789 7m7 7m8 7m9 7mj a19n a20n a21n a306 a35k ab6 at4 at42 at43 "
        "at45 at46 "
        "at5 at7 at72 at75 at76 atr atr42 atr72 b190 b37m b38m b39m b3xm b461 b462 b463 b712 b78x bcs1 bcs3 be1 c208 "
        "c919 cr1 cr2 cr7 "
        "cr9 crj crj1 crj2 crj7 crj9 crjx crk crj100 crj200 crj700 crj900 crj1000 cs1 cs100 cs3 cs300 d328 dc10 dc9 "
        "dh1 dh2 dh3 dh4 dh8 "
        "dh8a dh8b dh8c dh8d dhc6 dhc8 dht e120 e135 e145 e170 e175 e190 e195 e290 e295 e70 e75 e75l e75s e7w e90 e95 "
        "em2 er3 er4 erd erj "
        "erj135 erj145 erj170 erj175 erj190 erj195 f100 f50 f70 j41 js41 m11 m80 m82 m83 m88 m90 md11 md80 md82 md83 "
        "md88 md90 q300 q400 rj85 rj1h "
        "s20 sb20 sf3 sf34 su9 su95 ";
    const auto is_known = [&](std::string_view part) {
        return known.find(fmt::format(" {} ", part)) != std::string_view::npos;
    };
    if (word.size() < 3) return false;
    return is_known(word) || (word[0] == 'a' && word[1] <= '3' && is_known(word.substr(1))) ||
           (word.starts_with("b7") && is_known(word.substr(1)));
}

}  // namespace

bool stands_for_nothing(std::string_view cell) {
    return is_one_of(cell, {"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "\\n", "-", "--", "?", "tba", "tbd",
                            "unknow", "unknown"});
}

std::optional<bool> yes_or_no(std::string_view cell) {
    if (is_one_of(cell, {"", "0", "no", "n", "false"})) return false;
    return is_one_of(cell, {"1", "yes", "y", "true", "x"}) ? std::optional(true) : std::nullopt;
}

bool is_airport_code(std::string_view cell) {
    return (cell.size() == 3 || cell.size() == 4) &&
           (std::ranges::all_of(cell, is_capital) || std::ranges::all_of(cell, is_small_letter));
}

std::optional<std::string_view> code_beside_name(std::string_view cell) {
    constexpr std::size_t code = 3;
    if (cell.size() <= code + 1 || cell.size() > longest_telling_cell) return std::nullopt;
    if (cell.ends_with(')') || cell.ends_with(']')) {
        const std::size_t open = cell.find_last_of("([");
        std::string_view inner = open == std::string_view::npos ? "" : cell.substr(open + 1, cell.size() - open - 2);
        inner = trim(inner.substr(0, inner.find('/')));
        if (is_code_in_capitals(inner)) return inner;
    }
    if (cell.size() == 2 * code + 2 && cell[code] == '/' && is_code_in_capitals(cell.substr(0, code)) &&
        is_code_in_capitals(cell.substr(code + 1)))
        return cell.substr(0, code);
    if (std::ranges::none_of(cell, is_small_letter)) return std::nullopt;
    constexpr std::string_view gaps = " -,:/(";
    const std::string_view first = cell.substr(0, cell.find_first_of(gaps));
    const std::string_view last = cell.substr(cell.find_last_of(gaps) + 1);
    if (is_code_in_capitals(first) == is_code_in_capitals(last)) return std::nullopt;
    return is_code_in_capitals(first) ? first : last;
}

std::optional<std::pair<std::string, std::string>> ends_of_route(std::string cell) {
    if (const std::size_t close = cell.find(')'); close != std::string::npos && std::ranges::count(cell, ')') == 2) {
        const auto origin = code_beside_name(std::string_view(cell).substr(0, close + 1));
        const auto destination = code_beside_name(std::string_view(cell).substr(close + 1));
        if (origin && destination) return std::pair(std::string(*origin), std::string(*destination));
    }
    for (const std::string_view mark : {" to ", "\u2013", "\u2014", "\u2192", "-", "/", ">", "_", ","}) {
        for (auto at = cell.find(mark); at != std::string::npos; at = cell.find(mark, at))
            cell.replace(at, mark.size(), mark.size(), ' ');
    }
    std::vector<std::string_view> parts = split(cell, ' ');
    std::erase(parts, "");
    const bool is_two_codes = parts.size() == 1 && (parts[0].size() == 6 || parts[0].size() == 8);
    if (is_two_codes) parts = {parts[0].substr(0, parts[0].size() / 2), parts[0].substr(parts[0].size() / 2)};
    return parts.size() == 2 ? std::optional(std::pair<std::string, std::string>(parts[0], parts[1])) : std::nullopt;
}

std::optional<WrittenTime> time_in(std::string_view cell, std::optional<TimeNumbers> numbers) {
    if (std::ranges::none_of(cell, is_digit)) return std::nullopt;
    const auto [time, mark, day_shift] = split_off_clock(cell);
    if (!mark.empty() && !parse_clock(mark)) return std::nullopt;
    if (const auto number = numbers ? parse_number_as_time(time, *numbers) : std::nullopt) return number;
    const auto written = parse_time(day_shift.empty() ? time : std::string(time).append(day_shift), TimeCell::time);
    return written && written->time ? written : std::nullopt;
}

bool has_own_offset(std::string_view cell) {
    const auto written = time_in(cell);
    return written && written->offset;
}

std::optional<WrittenTime::Date> any_date_in(std::string_view cell) {
    auto written = parse_time(cell, TimeCell::date);
    if (!written) written = time_in(cell);
    return written ? written->date : std::nullopt;
}

bool is_plainly_time(std::string_view cell) {
    const bool is_number = cell.find_first_not_of("0123456789.,+-") == std::string_view::npos;
    return !is_number && (cell.size() > 4 || cell.find(':') != std::string_view::npos) && time_in(cell);
}

bool may_be_time(std::string_view cell) {
    return is_plainly_time(cell) ||
           (cell.size() >= 3 && cell.size() <= 5 && (cell.size() < 5 || !is_digits(cell)) && time_in(cell));
}

std::optional<WrittenTime::Date> date_in(std::string_view cell) {
    const auto written = parse_time(trim(cell), TimeCell::date);
    return written && written->time.value_or(0) == 0 ? written->date : std::nullopt;
}

bool is_plainly_date(std::string_view cell) {
    constexpr std::size_t digits_of_date = 8;
    if (std::ranges::none_of(cell, is_digit) || (cell.size() < digits_of_date && parse_number(cell))) return false;
    const bool has_name = std::ranges::any_of(cell, [](char c) { return is_capital(c) || is_small_letter(c); });
    return date_in(cell) || (has_name && parse_date_without_year(cell));
}

std::optional<std::pair<WrittenTime::Date, WrittenTime::Date>> period_in(std::string_view cell) {
    constexpr std::size_t shortest_date = 5;
    for (std::size_t at = shortest_date; at + shortest_date < cell.size() && cell.size() < longest_telling_cell; ++at) {
        for (const std::string_view between : {"-", "/", "\u2013", "to", "..", " "}) {
            if (!cell.substr(at).starts_with(between)) continue;
            const auto first = parse_time(trim(cell.substr(0, at)), TimeCell::date);
            if (!first || !first->date) continue;
            const auto last = parse_time(trim(cell.substr(at + between.size())), TimeCell::date);
            if (last && last->date) return std::pair(*first->date, *last->date);
        }
    }
    return std::nullopt;
}

bool is_open_end(std::string_view cell) {
    const std::string simple = simplify(cell);
    return is_one_of(simple, {"", "00xxx00", "open", "ufn"}) || simple.find("9999") != std::string::npos;
}

bool is_day_of_month(std::string_view cell) {
    constexpr int most_days_in_month = 31;
    const double number = parse_number(cell).value_or(0);
    return number >= 1 && number <= most_days_in_month;
}

std::optional<int> month_in(std::string_view cell) {
    if (const auto number = parse_number(cell))
        return *number >= 1 && *number <= 12 ? std::optional(static_cast<int>(*number)) : std::nullopt;
    const auto date =
        std::ranges::none_of(cell, is_digit) ? parse_date_without_year(fmt::format("1 {}", cell)) : std::nullopt;
    return date ? std::optional(date->month) : std::nullopt;
}

bool is_any_weekdays(std::string_view cell) {
    return parse_weekdays(cell).has_value();
}

bool is_day_shift(std::string_view cell) {
    return is_one_of(cell, {"0", "1", "2", "+0", "+1", "+2", "-1"});
}

bool is_plainly_weekdays(std::string_view cell) {
    constexpr std::size_t week = 7;
    // These name a day in some language, but more often an airport, a meal or a domestic flight.
    const bool is_other_word = cell == "SO" || cell == "DO" ||
                               is_one_of(cell, {"dom", "man", "mar", "vie", "ma", "ter", "sam", "ven", "sex", "tor"});
    // F1 is rather a flight than Friday and Monday.
    const bool is_mixed = std::ranges::any_of(cell, is_digit) && cell.find_first_of("MWFSTmwfst") == 0;
    return (cell.size() == week || (cell.size() > 1 && !parse_number(cell))) && !is_mixed && !is_other_word &&
           parse_weekdays(cell);
}

bool is_aircraft_type(std::string_view cell) {
    if (cell.size() < 3 || cell.size() > longest_telling_cell) return false;
    const std::string lower = to_lower(cell);
    for (const std::string_view maker :
         {"airbus ", "boeing ", "embraer", "bombardier", "canadair", "de havilland", "dash", "atr ",
          "atr-",    "crj ",    "crj-",    "erj ",       "erj-",     "emb-",         "dhc-", "md-",
          "dc-",     "saab",    "fokker",  "mcdonnell",  "cessna",   "sukhoi"}) {
        if (lower.starts_with(maker)) return true;
    }
    const std::size_t end =
        std::min({lower.find_first_of("- /"), lower.find("neo"), lower.find("ceo"), lower.find("max"), lower.size()});
    // A320-200 and 787-9 are types, but A320-1 is rather one aircraft of its type.
    const std::string_view variant = std::string_view(lower).substr(std::min(end + 1, lower.size()));
    const bool is_numbered = is_digits(variant) && variant.size() != 3 &&
                             !is_one_of(variant, {"8", "9", "10", "1000"}) && end < lower.size() && lower[end] < 'a';
    return (is_type_designator(std::string_view(lower).substr(0, end)) && !is_numbered) || is_surface_vehicle(cell);
}

bool is_registration(std::string_view cell) {
    const std::size_t dash = cell.find('-');
    constexpr std::size_t longest = 7;
    if (cell.size() < 4 || cell.size() > longest) return false;
    if (dash == std::string_view::npos)
        return cell[0] == 'N' && is_digit(cell[1]) && is_capital(cell.back()) &&
               std::ranges::all_of(cell, is_capital_or_digit);
    return (dash == 1 || dash == 2) && std::ranges::all_of(cell.substr(0, dash), is_capital_or_digit) &&
           cell.size() - dash > 3 && std::ranges::all_of(cell.substr(dash + 1), is_capital);
}

bool is_carrier_code(std::string_view cell) {
    return cell.size() == 2 && std::ranges::all_of(cell, is_capital_or_digit) && !is_digits(cell);
}

std::string_view carrier_in_flight(std::string_view cell) {
    const std::size_t length = cell.size() > 3 && std::ranges::all_of(cell.substr(0, 3), is_capital) ? 3 : 2;
    if (cell.size() <= length || !is_carrier_code(cell.substr(0, 2))) return {};
    std::string_view number = cell.substr(length);
    if (number.starts_with(' ') || number.starts_with('-')) number.remove_prefix(1);
    if (!number.empty() && is_capital(number.back())) number.remove_suffix(1);
    return is_digits(number) && number.size() <= 4 ? cell.substr(0, length) : std::string_view();
}

}  // namespace crewpair
