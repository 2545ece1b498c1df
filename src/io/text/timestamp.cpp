#include "io/text/timestamp.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

using Date = WrittenTime::Date;

constexpr std::array<std::string_view, 12> month_names{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> day_names{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

/// Consumes a text in lower case from the left, and remembers whether anything did not match. A copy looks ahead.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    [[nodiscard]] bool done() const { return rest_.empty(); }
    [[nodiscard]] bool matched_all() const { return good_ && done(); }
    [[nodiscard]] std::size_t digits() const {
        return std::ranges::find_if(rest_, [](char c) { return c < '0' || c > '9'; }) - rest_.begin();
    }
    void require(bool condition) { good_ = good_ && condition; }

    bool skip(std::string_view any_of) {
        if (done() || any_of.find(rest_.front()) == std::string_view::npos) return false;
        rest_.remove_prefix(1);
        return true;
    }
    void skip_all(std::string_view any_of) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(any_of), rest_.size()));
    }

    bool word(std::string_view wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(wanted.size());
        return true;
    }

    /// One of `names`, or its first three letters or more. Returns its position counted from one, or zero.
    int name(std::span<const std::string_view> names) {
        const std::string_view letters = rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
        for (std::size_t i = 0; i < names.size() && letters.size() >= 3; ++i) {
            if (names[i].starts_with(letters) && word(letters)) return static_cast<int>(i) + 1;
        }
        return 0;
    }

    /// A number of at most `count` digits, within [least, most].
    int number(std::size_t count, int least, int most) {
        count = std::min(count, digits());
        int value = 0;
        for (const char digit : rest_.substr(0, count)) value = 10 * value + (digit - '0');
        rest_.remove_prefix(count);
        require(count > 0 && value >= least && value <= most);
        return value;
    }

private:
    std::string_view rest_;
    bool good_ = true;
};

int scan_year(Scanner& in) {
    in.skip_all(" ,.-/");
    if (in.digits() != 2) return in.number(4, 1970, 2999);
    const int year = in.number(2, 0, 99);
    return year + (year < 70 ? 2000 : 1900);
}

int scan_day(Scanner& in) {
    in.skip_all(" .-/");
    const int day = in.number(2, 1, 31);
    for (const char* suffix : {"st", "nd", "rd", "th"}) in.word(suffix);
    return day;
}

Date scan_date(Scanner& in) {
    if (in.name(day_names) != 0) in.skip_all(" ,.");
    Date date;
    if (in.digits() == 4 || in.digits() >= 8) {
        date.year = in.number(4, 1970, 2999);
        in.skip("-/. ");
        date.month = in.digits() > 0 ? in.number(2, 1, 12) : in.name(month_names);
        date.day = scan_day(in);
        return date;
    }
    date.month = in.name(month_names);
    date.day = scan_day(in);
    if (date.month == 0) {
        const bool is_dotted = in.skip(".");
        in.skip_all(" -/");
        date.month = in.digits() > 0 ? 0 : in.name(month_names);
        if (date.month == 0) {
            date.month = in.number(2, 1, 31);
            // Only people who put the day first write dots.
            date.order_is_open = !is_dotted;
            if (date.order_is_open) std::swap(date.month, date.day);
        }
    }
    date.year = scan_year(in);
    return date;
}

/// After a date, a lone number has its two digits of hours; on its own, 5 is five past midnight.
Minutes scan_time_of_day(Scanner& in, bool may_be_short) {
    Scanner ahead = in;
    ahead.skip_all("0123456789");
    ahead.skip(" ");
    const bool is_lone_hour = in.digits() <= 2 && ahead.skip("ap");
    const std::size_t digits = in.digits();
    const std::size_t hour_digits = digits > 2 ? 2 - digits % 2 : digits;
    const int first = in.number(hour_digits, 0, 59);
    const bool has_minutes = digits > 2 || in.skip(":.h");
    in.require(has_minutes || is_lone_hour || may_be_short);
    in.require(!has_minutes || in.digits() >= 2);
    int hour = has_minutes || is_lone_hour ? first : 0;
    const int minute = has_minutes ? in.number(2, 0, 59) : (is_lone_hour ? 0 : first);
    const int second = in.skip(":") || in.digits() > 0 ? in.number(2, 0, 59) : 0;
    // A time that was once a fraction of a day may lie a hair under its minute.
    bool rounds_up = false;
    if (in.skip(".,")) {
        rounds_up = second == 59 && Scanner(in).word("99");
        in.number(9, 0, 999'999'999);
    }
    in.skip(" ");
    const bool is_afternoon = in.skip("p");
    if (is_afternoon || in.skip("a")) {
        in.skip_all(".m");
        in.require(hour >= 1 && hour <= 12);
        hour = hour % 12 + (is_afternoon ? 12 : 0);
    }
    const Minutes time = hour * minutes_per_hour + minute + (rounds_up ? 1 : 0);
    in.require(time <= minutes_per_day);
    return time;
}

void scan_offset(Scanner& in, WrittenTime& written) {
    if (in.word("utc") || in.word("gmt") || in.word("z")) written.offset = 0;
    const int sign = in.skip("-") ? -1 : (in.skip("+") ? 1 : 0);
    if (sign == 0) return;
    if (in.digits() == 1 && !written.date && !written.offset) {
        written.time = written.time.value_or(0) + sign * in.number(1, 0, 2) * minutes_per_day;
        written.has_day_shift = true;
        return;
    }
    Minutes offset = in.number(2, 0, 14) * minutes_per_hour;
    if (in.skip(":") || in.digits() > 0) offset += in.number(2, 0, 59);
    written.offset = sign * offset;
}

void scan_zone(Scanner& in, WrittenTime& written) {
    in.skip(" ");
    const bool is_bracketed = in.skip("(");
    scan_offset(in, written);
    in.require(!is_bracketed || in.skip(")"));
}

/// A spreadsheet's days since 1899-12-30, with the time of day as their fraction.
std::optional<WrittenTime> from_serial_number(std::string text, TimeCell expected) {
    std::replace(text.begin(), text.end(), ',', '.');
    const double serial = parse_number(text).value_or(-1);
    const auto minutes = [serial] {
        return static_cast<Minutes>(std::lround((serial - std::floor(serial)) * minutes_per_day));
    };
    WrittenTime written;
    if (expected == TimeCell::day_fraction && serial >= 0 && serial < 2) {
        written.time = static_cast<Minutes>(std::lround(serial * minutes_per_day));
        written.has_day_shift = written.time > minutes_per_day;
    }
    constexpr int first_of_1970 = 25'569;
    if ((expected != TimeCell::time || text.size() > 5) && serial >= first_of_1970 && serial < 99'999 &&
        std::min(text.find('.'), text.size()) == 5) {
        const std::chrono::year_month_day day(
            std::chrono::sys_days(std::chrono::days(static_cast<int>(serial) - first_of_1970)));
        written.date = Date{static_cast<int>(day.year()), static_cast<int>(static_cast<unsigned>(day.month())),
                            static_cast<int>(static_cast<unsigned>(day.day()))};
        written.time = minutes();
    }
    return written.time ? std::optional(written) : std::nullopt;
}

/// A time of day that has been through a spreadsheet or a data frame carries the day from which those count.
void drop_day_zero(std::string& lower) {
    constexpr std::string_view no_days = "0 days ";
    if (lower.starts_with(no_days)) lower.erase(0, no_days.size());
    if (lower.find("1899") == std::string::npos && lower.find("190") == std::string::npos && !lower.starts_with("0001"))
        return;
    const std::size_t end = lower.find_first_of(" t");
    if (end == std::string::npos) return;
    std::string date = lower.substr(0, end);
    std::ranges::replace_if(
        date, [](char c) { return c == '/' || c == '.'; }, '-');
    if (is_one_of(date, {"1899-12-30", "1899-12-31", "1900-01-00", "1900-01-01", "1900-01-02", "0001-01-01",
                         "1904-01-01", "30-12-1899", "31-12-1899", "12-30-1899", "12-31-1899", "01-01-1900", "1-1-1900",
                         "00-01-1900", "1-0-1900", "01-00-1900", "01-01-1904", "1-1-1904"}))
        lower.erase(0, end + 1);
}

}  // namespace

std::optional<int> WrittenTime::Date::days(DateOrder order) const {
    const bool swapped = order_is_open && order == DateOrder::day_first;
    const std::chrono::year_month_day date(std::chrono::year(year), std::chrono::month(swapped ? day : month),
                                           std::chrono::day(swapped ? month : day));
    if (!date.ok()) return std::nullopt;
    return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::optional<DateOrder> WrittenTime::Date::only_order() const {
    const auto months = static_cast<int>(month_names.size());
    if (!order_is_open || std::max(month, day) <= months) return std::nullopt;
    return month > months ? DateOrder::day_first : DateOrder::month_first;
}

std::optional<WrittenTime> parse_time(std::string_view text, TimeCell expected) {
    constexpr std::size_t longest = 60;
    if (text.size() > longest) return std::nullopt;
    std::string lower = to_lower(text);
    // Newer systems put a narrow space before AM and PM.
    if (std::ranges::any_of(lower, [](char c) { return (c & 0x80) != 0; })) {
        for (const std::string_view blank : {"\u00a0", "\u202f"}) {
            for (std::size_t at = lower.find(blank); at != std::string::npos; at = lower.find(blank))
                lower.replace(at, blank.size(), 1, ' ');
        }
        lower = with_hyphens(std::move(lower));
    }
    drop_day_zero(lower);
    if (auto written = from_serial_number(lower, expected)) return written;
    if (expected == TimeCell::day_fraction) expected = TimeCell::time;
    for (const bool with_date : {expected != TimeCell::time, expected == TimeCell::time}) {
        Scanner in(lower);
        WrittenTime written;
        if (with_date) written.date = scan_date(in);
        in.skip_all(with_date ? " ,t" : "");
        if (!with_date || !in.done()) {
            written.time = scan_time_of_day(in, !with_date && expected == TimeCell::time);
            scan_zone(in, written);
        }
        if (in.matched_all()) return written;
    }
    return std::nullopt;
}

std::optional<WrittenTime> parse_number_as_time(std::string_view text, TimeNumbers numbers) {
    std::string spelt(text);
    std::ranges::replace(spelt, ',', '.');
    const double number = parse_number(spelt).value_or(-1);
    const double fraction = number - std::floor(number);
    double minutes = -1;
    if (numbers == TimeNumbers::hours_and_minutes && fraction < 0.595)
        minutes = std::floor(number) * minutes_per_hour + 100 * fraction;
    if (numbers == TimeNumbers::packed && fraction == 0 && number <= 2400 && std::fmod(number, 100) < minutes_per_hour)
        minutes = std::floor(number / 100) * minutes_per_hour + std::fmod(number, 100);
    if (numbers == TimeNumbers::hours) minutes = number * minutes_per_hour;
    if (numbers == TimeNumbers::minutes) minutes = number;
    if (numbers == TimeNumbers::day_fractions) minutes = number * minutes_per_day;
    // Some count on past midnight, for up to a week.
    const int most_days = numbers == TimeNumbers::minutes ? 8 : 2;
    if (number < 0 || minutes < 0 || minutes >= most_days * minutes_per_day) return std::nullopt;
    WrittenTime written;
    written.time = static_cast<Minutes>(std::lround(minutes));
    written.has_day_shift = written.time > minutes_per_day;
    return written;
}

std::optional<WrittenTime::Date> parse_date_without_year(std::string_view text) {
    // A leap year has every date, and the halves of this one cannot pass for a month and another year.
    constexpr int stand_in = 2400;
    const auto written = parse_time(fmt::format("{} {}", text, stand_in), TimeCell::date);
    if (!written || !written->date || written->time || written->date->year != stand_in) return std::nullopt;
    return written->date;
}

std::optional<Minutes> parse_span(std::string_view text) {
    const std::string lower = to_lower(text);
    Scanner in(lower);
    in.word("0 days ");
    in.word("pt");
    const bool is_packed = in.digits() == 4 && lower.starts_with('0');
    const int first = in.number(is_packed ? 2 : 4, 0, minutes_per_day);
    in.skip(" ");
    const bool has_hours = is_packed || in.skip(":h");
    if (has_hours) in.skip_all("ours ");
    const bool has_minutes = has_hours && in.digits() > 0;
    const Minutes span =
        has_hours ? first * minutes_per_hour + (has_minutes ? in.number(2, 0, 59) : 0) : Minutes(first);
    if (has_minutes && in.skip(":")) in.number(2, 0, 59);
    in.skip(" ");
    const bool has_unit = in.skip("m");
    if (has_unit) in.skip_all("inutes");
    return in.matched_all() && (has_hours || has_unit) ? std::optional(span) : std::nullopt;
}

std::string format_date(int days) {
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(days))};
    return fmt::format(FMT_COMPILE("{:04}-{:02}-{:02}"), static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

int require_date(std::string_view setting, std::string_view text) {
    const auto written = parse_time(text, TimeCell::date);
    const bool is_plain = written && written->date && !written->date->order_is_open && !written->time;
    const auto days = is_plain ? written->date->days(DateOrder::day_first) : std::nullopt;
    if (!days) throw InputError(fmt::format("{} must be a date such as 2027-03-01, not '{}'", setting, text));
    return *days;
}

std::string format_timestamp(Minutes instant, Minutes offset) {
    const auto day =
        static_cast<int>(std::chrono::floor<std::chrono::days>(std::chrono::minutes(instant + offset)).count());
    const auto clock = [](Minutes time) {
        return fmt::format(FMT_COMPILE("{:02}:{:02}"), int{time / minutes_per_hour}, int{time % minutes_per_hour});
    };
    const std::string zone =
        offset == 0 ? "Z" : fmt::format(FMT_COMPILE("{}{}"), offset < 0 ? '-' : '+', clock(std::abs(offset)));
    return fmt::format(FMT_COMPILE("{}T{}{}"), format_date(day), clock(instant + offset - day * minutes_per_day), zone);
}

}  // namespace crewpair
