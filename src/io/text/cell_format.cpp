#include "io/text/cell_format.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {

CellFormat::CellFormat(int id) {
    const auto is_in = [id](int first, int last) { return id >= first && id <= last; };
    // From 27 to 36 and from 50 to 58 they are those of East Asia.
    has_time_ = is_in(18, 22) || is_in(32, 35) || is_in(45, 47);
    has_date_ = is_in(14, 17) || id == 22 || is_in(27, 31) || id == 36 || is_in(50, 58);
    is_elapsed_ = id == 46;
    decimals_ = id == 2 || id == 4 ? 2 : 0;
}

CellFormat::CellFormat(std::string_view code) {
    const std::string lower = to_lower(code);
    std::string marks;
    for (std::size_t at = 0; at < lower.size() && lower[at] != ';'; ++at) {
        if (lower[at] == '"' || lower[at] == '[') {
            is_elapsed_ = is_elapsed_ || lower.compare(at, 2, "[h") == 0;
            at = std::min(lower.find(lower[at] == '"' ? '"' : ']', at + 1), lower.size());
        } else if (lower[at] == '\\' || lower[at] == '_' || lower[at] == '*') {
            ++at;
        } else {
            marks += lower[at];
        }
    }
    has_time_ = is_elapsed_ || marks.find_first_of("hs") != std::string::npos;
    has_date_ = marks.find_first_of(has_time_ ? "yd" : "ydm") != std::string::npos;
    constexpr std::size_t most_digits = 20;
    if (marks.find_first_not_of('0') == std::string::npos)
        digits_ = static_cast<int>(std::min(marks.size(), most_digits));
    if (marks.ends_with(".00") && marks.find_first_not_of("0#,.") == std::string::npos) decimals_ = 2;
}

std::string CellFormat::spell(double value, bool counts_from_1904) const {
    constexpr double year_10000 = 2'958'466;
    if ((!has_date_ && !has_time_) || value < 0 || value >= year_10000) {
        // A spreadsheet shows no more digits than these.
        const std::string exact = fmt::format("{:0{}.15g}", value, std::max(1, digits_));
        const std::string filled = fmt::format("{:.{}f}", value, decimals_);
        return decimals_ > 0 && filled.starts_with(exact) ? filled : exact;
    }
    // A sum of times may lie a hair under its minute.
    constexpr double seconds_per_minute = 60;
    const auto minutes = std::llround(value * minutes_per_day * seconds_per_minute) / 60;
    const auto days = static_cast<int>(minutes / minutes_per_day);
    const auto clock = [](long long time) {
        return fmt::format("{:02}:{:02}", time / minutes_per_hour, time % minutes_per_hour);
    };
    const std::string time_of_day = clock(minutes % minutes_per_day);
    if (minutes <= minutes_per_day || (is_elapsed_ && days > 1)) return clock(minutes);
    if (days == 1) return time_of_day + "+1";
    const int first_of_1970 = counts_from_1904 ? 24'107 : 25'569;
    const std::string date = format_date(days - first_of_1970);
    return has_time_ || minutes % minutes_per_day != 0 ? fmt::format("{} {}", date, time_of_day) : date;
}

}  // namespace crewpair
