#include <fmt/format.h>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/named_clock.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// An airport has one offset in winter and one in summer.
constexpr std::size_t offsets_of_airport = 2;
constexpr int last_hour = 24;

bool is_any_clock(std::string_view cell) {
    return parse_clock(cell) || parse_offset(cell, true);
}

bool has_sign(std::string_view cell) {
    const std::string text = with_hyphens(std::string(cell));
    return text.starts_with('+') || text.starts_with('-');
}

/// It can be nothing else, as +02:00 and Europe/Oslo cannot.
bool is_plainly_clock(std::string_view cell) {
    constexpr std::size_t sign_and_three_digits = 4;
    const auto clock = parse_clock(cell);
    if (!clock) return false;
    if (has_sign(cell)) return cell.size() >= sign_and_three_digits;
    return cell.size() > 2 && std::isalpha(static_cast<unsigned char>(cell[0])) != 0;
}

std::optional<double> number_in_cell(std::string_view cell) {
    std::string text(cell);
    std::ranges::replace(text, ',', '.');
    return text.find_first_not_of("0123456789.") == std::string::npos ? parse_number(text) : std::nullopt;
}

class OffsetFinder {
public:
    explicit OffsetFinder(Survey& survey) : survey_(survey) {}

    void run() {
        const Survey::Columns found =
            survey_.open_columns([&](std::size_t column) { return may_hold_offsets(column); });
        if (found.empty()) return;
        const bool has_own =
            has_own_offset(survey_.cells(survey_.layout.time_of(LegEnd::departure).value_or(0)).example());
        if (has_own || survey_.find("departure_offset") || survey_.find("departure_offset_minutes")) {
            for (const std::size_t column : found) survey_.pass(column, "as the times have their offsets already");
            return;
        }
        for (const LegEnd end : both_ends) airports_[static_cast<int>(end)] = airports_at(survey_, end);
        std::array<std::optional<std::size_t>, 2> best;
        for (const std::size_t column : found) {
            std::optional<std::size_t>& of_end = best[static_cast<int>(end_of(column, found))];
            // A zone knows its summer time.
            if (!of_end || (holds_zones(column) && !holds_zones(*of_end))) of_end = column;
        }
        if (best[0] && best[1]) {
            use_pair(best[0].value_or(0), best[1].value_or(0));
        } else {
            judge_single(best[0].value_or(best[1].value_or(0)));
        }
        for (const std::size_t column : found) {
            if (survey_.is_open(column)) survey_.pass(column, "as another column gives the clock");
        }
    }

private:
    [[nodiscard]] const ColumnCells& cells(std::size_t column) const { return survey_.cells(column); }
    [[nodiscard]] bool holds_zones(std::size_t column) const {
        return cells(column).mostly(
            [](std::string_view cell) { return parse_clock(cell).value_or(NamedClock()).zone.has_value(); });
    }

    [[nodiscard]] bool may_hold_offsets(std::size_t column) const {
        const HeaderWords& words = survey_.words(column);
        const ColumnCells& own = cells(column);
        if (words.has(Topic::aside) || words.has(Topic::duration) || !own.mostly(is_any_clock)) return false;
        if (own.any(is_plainly_clock)) return true;
        // "STD UTC" may have only times that would do as offsets.
        const bool may_be_times = own.mostly(may_be_time) && !words.has(Topic::shift) && !words.has(Topic::minute) &&
                                  (words.has(Topic::time) || clock_in_header(survey_.header(column)));
        if (may_be_times || !own.all(is_any_clock)) return false;
        // A bare "Zone" may be one of fares.
        if (words.has(Topic::zone)) return own.any(has_sign) || simplify(survey_.header(column)) != "zone";
        return (words.has(Topic::shift) || own.any(has_sign)) &&
               own.any([](std::string_view cell) { return parse_number(cell) != 0; });
    }

    [[nodiscard]] bool follows_airport(std::size_t column, LegEnd end, std::size_t most = offsets_of_airport) const {
        return follows(codes_in(survey_, column), airports_[static_cast<int>(end)], most);
    }

    /// By its header, by the airport whose offset it is, or by its place.
    [[nodiscard]] LegEnd end_of(std::size_t column, const Survey::Columns& all) const {
        if (const auto end = survey_.words(column).leg_end()) return *end;
        for (const std::size_t most : {std::size_t{1}, offsets_of_airport}) {
            const bool of_origin = follows_airport(column, LegEnd::departure, most);
            if (of_origin != follows_airport(column, LegEnd::arrival, most))
                return of_origin ? LegEnd::departure : LegEnd::arrival;
        }
        const bool departs_first =
            survey_.layout.time_of(LegEnd::departure) < survey_.layout.time_of(LegEnd::arrival) ||
            !survey_.layout.time_of(LegEnd::arrival);
        return (column == all[0]) == departs_first ? LegEnd::departure : LegEnd::arrival;
    }

    /// Whether an airport has the same offsets at both ends.
    [[nodiscard]] bool agree_by_airport(std::size_t departures, std::size_t arrivals) const {
        std::map<int, std::set<std::string_view>> known;
        for (std::size_t row = 0; row < airports_[0].size(); ++row)
            known[airports_[0][row].value_or(0)].insert(cells(departures).at(row));
        for (std::size_t row = 0; row < airports_[1].size(); ++row) {
            const auto found = known.find(airports_[1][row].value_or(0));
            if (found != known.end() && !found->second.contains(cells(arrivals).at(row))) return false;
        }
        return true;
    }

    [[nodiscard]] bool is_telling(std::size_t column) const {
        return survey_.words(column).has(Topic::zone) || cells(column).any(is_plainly_clock);
    }
    [[nodiscard]] bool may_be_day_shifts(std::size_t column) const {
        return !is_telling(column) && cells(column).all(is_day_shift);
    }

    /// The suffix of their fields. Empty if the cells may be hours and minutes as well as minutes.
    [[nodiscard]] std::optional<std::string> unit_of(const Survey::Columns& columns) const {
        const auto all = [&](const ColumnCells::Test& test) {
            return std::ranges::all_of(columns, [&](std::size_t column) { return cells(column).all(test); });
        };
        if (!all([](std::string_view cell) { return parse_offset(cell, true).has_value(); })) return "_offset";
        if (survey_.words(columns[0]).has(Topic::minute) ||
            !all([](std::string_view cell) { return parse_clock(cell).has_value(); }))
            return "_offset_minutes";
        const auto is_padded = [](std::string_view cell) {
            return parse_offset(cell) == 0 || cell.substr(has_sign(cell) ? 1 : 0).starts_with('0');
        };
        return all(is_padded) ? std::optional("_offset") : std::nullopt;
    }

    void use(const Survey::Columns& columns) {
        const auto unit = unit_of(columns);
        for (const LegEnd end : both_ends) {
            const std::size_t column = end == LegEnd::departure ? columns.front() : columns.back();
            if (unit) {
                survey_.use(column, field_of(end, *unit));
            } else {
                survey_.doubt(column, "seems to hold UTC offsets, in hours and minutes or in minutes",
                              {field_of(end, "_offset"), field_of(end, "_offset_minutes")});
            }
        }
    }

    void use_pair(std::size_t departures, std::size_t arrivals) {
        const bool is_worded = survey_.words(departures).has(Topic::shift) && survey_.words(arrivals).has(Topic::shift);
        const bool agree = agree_by_airport(departures, arrivals);
        if ((is_telling(departures) && is_telling(arrivals)) || (is_worded && (agree || !may_be_day_shifts(arrivals))))
            return use({departures, arrivals});
        for (const std::size_t column : {departures, arrivals}) {
            if (agree && survey_.zones == nullptr) {
                survey_.doubt(column, "may hold UTC offsets",
                              {field_of(column == departures ? LegEnd::departure : LegEnd::arrival, "_offset")});
            } else {
                judge_single(column);
            }
        }
    }

    void judge_single(std::size_t column) {
        const HeaderWords& words = survey_.words(column);
        if (may_be_day_shifts(column) && words.leg_end() == LegEnd::departure && words.has(Topic::shift))
            return survey_.doubt(column, "may move departures to other days, or hold their UTC offsets",
                                 {"departure_day_shift", "departure_offset"});
        if (!is_telling(column) && (!words.has(Topic::shift) || words.leg_end() == LegEnd::arrival ||
                                    (!words.leg_end() && !cells(column).any(has_sign))))
            return survey_.pass(column, "as it holds no UTC offsets of both ends");
        const bool names_basis = cells(column).all([](std::string_view cell) {
            return is_one_of(cell, {"utc", "gmt", "z", "zulu", "local", "lt", "l"});
        });
        if (names_basis || (is_telling(column) && cells(column).distinct() == 1 && !words.leg_end() &&
                            (survey_.zones == nullptr || !holds_zones(column))))
            return use({column});
        if (survey_.zones != nullptr || survey_.reading().time_basis || survey_.reading().time_zone)
            return survey_.pass(column, "as the clock is known without it");
        survey_.doubt(column,
                      "gives the clock at one end only, so the airports' zones are needed as --airports, unless both "
                      "times are on it",
                      {fmt::format("departure_offset={},arrival_offset", survey_.layout.labels[column])});
    }

    Survey& survey_;
    std::array<RowValues, 2> airports_;
};

/// The minutes or the AM and PM of a time may have a column of their own.
void find_parts_of_times(Survey& survey) {
    const auto is_hour = [](std::string_view cell) { return is_digits(cell) && parse_number(cell) <= last_hour; };
    const auto is_minute = [](std::string_view cell) {
        return is_digits(cell) && parse_number(cell) < minutes_per_hour;
    };
    const auto is_half = [](std::string_view cell) { return is_one_of(simplify(cell), {"am", "pm"}); };
    for (const LegEnd end : both_ends) {
        const auto time = survey.layout.time_of(end);
        if (!time) continue;
        const auto is_its = [&](std::size_t column) {
            return survey.words(column).leg_end() ? survey.words(column).leg_end() == end
                                                  : column > *time && column <= *time + 2;
        };
        const auto minutes = survey.open_columns([&](std::size_t column) {
            return is_its(column) && survey.words(column).has(Topic::minute) &&
                   !survey.words(column).has(Topic::aside) && survey.cells(*time).all(is_hour) &&
                   survey.cells(column).all(is_minute);
        });
        if (!minutes.empty() && !survey.find(field_of(end, "_minute")))
            survey.use(minutes[0], field_of(end, "_minute"));
        const auto halves = survey.open_columns(
            [&](std::size_t column) { return is_its(column) && survey.cells(column).all(is_half); });
        const bool has_afternoons =
            std::ranges::any_of(minutes_in(survey, time), [](auto minute) { return minute >= 13 * minutes_per_hour; });
        if (!halves.empty() && !has_afternoons && !survey.find(field_of(end, "_am_pm")))
            survey.use(halves[0], field_of(end, "_am_pm"));
    }
}

/// 7 and 7.5 among the times are not seven minutes past midnight, nor a slip.
void settle_time_numbers(Survey& survey) {
    std::optional<TimeNumbers>& numbers = survey.reading().time_numbers;
    if (numbers || survey.find("departure_minute")) return;
    const std::size_t departure = survey.layout.time_of(LegEnd::departure).value_or(0);
    const auto ask = [&](std::string_view fact, std::string_view first, std::string_view second) {
        survey.doubt_at(survey.table.header().line,
                        fmt::format("{}; give --time-numbers {} or --time-numbers {}", fact, first, second));
    };
    if (survey.words(departure).has(Topic::minute) &&
        simplify(survey.header(departure)).find("hhmm") == std::string::npos && survey.cells(departure).all(is_digits))
        return ask("the times are numbers that may count minutes from midnight", "minutes", "hhmm");
    // A data frame makes 15.0 of 0015.
    const auto is_whole = [](std::string_view cell) { return cell.ends_with(".0"); };
    if (survey.cells(departure).all(is_whole) &&
        survey.cells(departure).any([](std::string_view cell) { return number_in_cell(cell) > last_hour; }))
        numbers = TimeNumbers::packed;
    std::vector<std::string_view> cells;
    for (const LegEnd end : both_ends) {
        const auto column = survey.layout.time_of(end);
        if (!column) continue;
        if (!survey.cells(*column).all(
                [](std::string_view cell) { return number_in_cell(cell) <= last_hour && number_in_cell(cell); }))
            return;
        std::ranges::copy(survey.cells(*column).values(), std::back_inserter(cells));
    }
    const auto decimals = [](std::string_view cell) {
        return cell.substr(std::min(cell.find_first_of(".,"), cell.size() - 1) + 1);
    };
    const auto any = [&](const auto& test) { return std::ranges::any_of(cells, test); };
    if (!any([](std::string_view cell) { return number_in_cell(cell) >= 2; })) {
        if (any([&](std::string_view cell) { return decimals(cell).size() > 2; })) numbers = TimeNumbers::day_fractions;
    } else if (!any([&](std::string_view cell) { return !decimals(cell).empty(); }) ||
               any([&](std::string_view cell) { return decimals(cell) >= "6" || decimals(cell).size() > 2; })) {
        numbers = TimeNumbers::hours;
    } else if (any([&](std::string_view cell) { return decimals(cell).size() < 2; }) ||
               simplify(survey.header(departure)).find("decimal") != std::string::npos) {
        ask("the times are numbers in which 7.5 may be 07:30 or 07:50", "hours", "h.mm");
    } else {
        numbers = TimeNumbers::hours_and_minutes;
        if (!any([&](std::string_view cell) {
                return !is_one_of(decimals(cell), {"00", "25", "50"});
            }) &&
            any([&](std::string_view cell) { return decimals(cell) != "00"; }))
            survey.warn(survey.table.header().line,
                        "7.50 among the times is read as 07:50; if it is half past seven, give --time-numbers hours");
    }
}

}  // namespace

void take_named_clock_columns(Survey& survey) {
    for (const LegEnd end : both_ends) {
        for (const char* suffix : {"_offset", "_offset_minutes", "_in_utc", "_minute", "_am_pm"})
            survey.take_if_named(field_of(end, suffix));
    }
}

void find_clocks(Survey& survey) {
    if (survey.layout.is_native) return;
    find_parts_of_times(survey);
    settle_time_numbers(survey);
    OffsetFinder(survey).run();
}

}  // namespace crewpair
