#include "report/leg_ids.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

bool is_decimal_digit(char c) {
    return c >= '0' && c <= '9';
}

/// Takes the digits, or else all up to the next digit, off the front.
std::string_view take_run(std::string_view& text) {
    const auto differs = [&](char c) { return is_decimal_digit(c) != is_decimal_digit(text.front()); };
    const std::string_view run = text.substr(0, std::ranges::find_if(text, differs) - text.begin());
    text.remove_prefix(run.size());
    return run;
}

auto spellings_of(int day) {
    const std::string date = format_date(day);
    const std::string year = date.substr(0, 4);
    const std::string month = date.substr(5, 2);
    const std::string day_of_month = date.substr(8, 2);
    return std::array{year + month + day_of_month,
                      year.substr(2) + month + day_of_month,
                      day_of_month + month + year,
                      month + day_of_month,
                      day_of_month + month,
                      year,
                      month,
                      day_of_month};
}

/// For two runs of digits. Unless they `stand_alone`, they follow a letter and begin with a flight's number.
bool differ_by_date(DatedId one, DatedId other, bool stand_alone) {
    if (stand_alone && parse_number(other.id).value_or(0) - parse_number(one.id).value_or(0) == other.day - one.day)
        return true;
    // The date may be that of UTC, or of an earlier leg of the flight.
    for (const int shift : {0, -1, 1}) {
        const auto own = spellings_of(one.day + shift);
        const auto others = spellings_of(other.day + shift);
        for (std::size_t i = 0; i < own.size(); ++i) {
            if (!one.id.ends_with(own[i]) || !other.id.ends_with(others[i])) continue;
            const std::string_view rest = one.id.substr(0, one.id.size() - own[i].size());
            const bool is_whole_date = own[i].size() > 2;
            if (rest == other.id.substr(0, other.id.size() - own[i].size()) &&
                (rest.empty() ? stand_alone : is_whole_date))
                return true;
        }
    }
    return false;
}

}  // namespace

bool name_the_same_flight(DatedId one, DatedId other) {
    bool follows_letter = false;
    while (!one.id.empty() && !other.id.empty()) {
        const DatedId own{take_run(one.id), one.day};
        const DatedId others{take_run(other.id), other.day};
        const bool are_numbers = is_decimal_digit(own.id.front()) && is_decimal_digit(others.id.front());
        if (own.id != others.id && !(are_numbers && differ_by_date(own, others, !follows_letter))) return false;
        follows_letter = std::isalpha(static_cast<unsigned char>(own.id.back())) != 0;
    }
    return one.id.empty() && other.id.empty();
}

}  // namespace crewpair
