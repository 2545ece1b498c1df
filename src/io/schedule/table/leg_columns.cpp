#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// More columns than these that could be airports are not told apart.
constexpr std::size_t most_airport_candidates = 12;
/// Of legs whose two times are in the right order: the share that takes under half a day by the clocks.
constexpr double least_share_of_short_legs = 0.7;
/// A column that never passes this may hold durations.
constexpr int hours_of_long_leg = 6;
constexpr int most_hours_of_leg = 18;

bool is_code_or_name_with_code(std::string_view cell) {
    return is_airport_code(cell) || code_beside_name(cell);
}

bool is_route_of_codes(std::string_view cell) {
    const auto ends = ends_of_route(std::string(cell));
    return ends && is_airport_code(ends->first) && is_airport_code(ends->second) &&
           cell.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") != std::string_view::npos;
}

bool may_be_durations(const RowValues& times) {
    return std::ranges::all_of(times,
                               [](auto time) { return time.value_or(0) < hours_of_long_leg * minutes_per_hour; });
}

class AirportFinder {
public:
    explicit AirportFinder(Survey& survey) : survey_(survey) {}

    void run() {
        // In a timetable, From and To may be dates.
        const auto holds_no_dates = [&](std::size_t column) {
            return !survey_.cells(column).mostly(is_plainly_date) && !survey_.cells(column).mostly(is_plainly_time);
        };
        for (const LegEnd end : both_ends) survey_.take(airport_field_of(end), holds_no_dates);
        if (!has_both() && !take_route() && survey_.may_guess()) find_by_cells();
        if (has_both() && survey_.may_guess()) prefer_columns_with_bases();
        settle_codes();
    }

private:
    [[nodiscard]] bool has_both() const { return survey_.find("origin") && survey_.find("destination"); }

    /// "Origin" may have the names, and another column the codes that --bases goes by.
    void prefer_columns_with_bases() {
        const Layout named = survey_.layout;
        const auto has_any_base = [&] {
            return has_both() &&
                   (has_base(survey_.find("origin").value_or(0)) || has_base(survey_.find("destination").value_or(0)));
        };
        if (survey_.context.bases.empty() || survey_.is_named("origin") || survey_.is_named("destination") ||
            has_any_base())
            return;
        for (const LegEnd end : both_ends) survey_.release(named.find(airport_field_of(end)).value_or(0));
        find_by_cells();
        if (!has_any_base()) survey_.layout = named;
    }

    bool take_route() {
        const auto is_no_number = [&](std::size_t column) { return !survey_.cells(column).mostly(is_digits); };
        if (!survey_.take("route", is_no_number)) return false;
        survey_.layout.columns.erase("origin");
        survey_.layout.columns.erase("destination");
        return true;
    }

    [[nodiscard]] bool is_base(std::string_view cell) const {
        return std::ranges::any_of(survey_.context.bases,
                                   [&](const std::string& base) { return to_lower(base) == to_lower(cell); });
    }

    [[nodiscard]] bool has_base(std::size_t column) const {
        return survey_.cells(column).any(
            [&](std::string_view cell) { return is_base(cell) || is_base(code_beside_name(cell).value_or("")); });
    }

    /// How well two columns do as origins and destinations. Zero if they do not.
    [[nodiscard]] int merit(std::size_t origin, std::size_t destination) const {
        const auto first = survey_.words(origin).leg_end();
        const auto second = survey_.words(destination).leg_end();
        if (origin == destination || first == LegEnd::arrival || second == LegEnd::departure) return 0;
        if (!first && !second && origin > destination && survey_.is_open(origin) && survey_.is_open(destination))
            return 0;
        const ColumnCells& origins = survey_.cells(origin);
        const ColumnCells& destinations = survey_.cells(destination);
        const std::vector<std::string_view> listed = origins.values();
        const std::set<std::string_view> known(listed.begin(), listed.end());
        const bool is_shared = destinations.any([&](std::string_view cell) { return known.contains(cell); });
        std::size_t circular = 0;
        for (std::size_t row = 0; row < survey_.census().rows(); ++row)
            circular += origins.code(row) != 0 && origins.at(row) == destinations.at(row) ? 1 : 0;
        const bool are_codes =
            origins.mostly(is_code_or_name_with_code) && destinations.mostly(is_code_or_name_with_code);
        if ((!is_shared && !(first && second && are_codes)) || 2 * circular > origins.filled()) return 0;
        const int by_words = (first ? 1 : 0) + (second ? 1 : 0);
        const int by_cells =
            (are_codes ? 1 : 0) + (is_shared ? 2 : 0) + (has_base(origin) || has_base(destination) ? 4 : 0);
        // Among equals, a column of airports goes before one of cities, and the scheduled before the actual.
        const auto preference = [&](std::size_t column) {
            return (survey_.words(column).has(Topic::airport) ? 1 : 0) +
                   (survey_.words(column).has(Topic::actual) ? 0 : 1);
        };
        constexpr int above_preferences = 5;
        return above_preferences * (1 + by_words + by_cells) + preference(origin) + preference(destination);
    }

    void find_by_cells() {
        const Survey::Columns candidates = survey_.open_columns([&](std::size_t column) {
            const ColumnCells& cells = survey_.cells(column);
            const HeaderWords& words = survey_.words(column);
            if (words.has(Topic::stops) || (words.has(Topic::aside) && !words.leg_end()) ||
                cells.mostly(is_plainly_weekdays))
                return false;
            return cells.mostly(is_code_or_name_with_code) || has_base(column) ||
                   (words.leg_end() && !cells.any([](std::string_view cell) {
                       return cell.find_first_of("0123456789") != std::string_view::npos;
                   }));
        });
        if (candidates.size() > most_airport_candidates) return;
        const auto choices = [&](const char* field) {
            return survey_.find(field) ? Survey::Columns{survey_.find(field).value_or(0)} : candidates;
        };
        std::multimap<int, std::pair<std::size_t, std::size_t>, std::greater<>> pairs;
        for (const std::size_t origin : choices("origin")) {
            for (const std::size_t destination : choices("destination")) {
                if (const int value = merit(origin, destination)) pairs.insert({value, {origin, destination}});
            }
        }
        if (pairs.empty()) return find_route();
        if (pairs.count(pairs.begin()->first) == 1) use_pair(pairs.begin()->second.first, pairs.begin()->second.second);
    }

    /// How often a row begins where the one above it ends, as a leg does in an aircraft's or a crew's day.
    [[nodiscard]] std::size_t links(std::size_t origin, std::size_t destination) const {
        std::size_t count = 0;
        for (std::size_t row = 1; row < survey_.census().rows(); ++row)
            count += survey_.cells(origin).at(row) == survey_.cells(destination).at(row - 1) ? 1 : 0;
        return count;
    }

    void use_pair(std::size_t origin, std::size_t destination) {
        const bool is_by_place = survey_.is_open(origin) && survey_.is_open(destination) &&
                                 !survey_.words(origin).leg_end() && !survey_.words(destination).leg_end();
        if (is_by_place && links(destination, origin) > links(origin, destination) &&
            2 * links(destination, origin) > survey_.census().rows())
            return;
        if (survey_.is_open(origin)) survey_.use(origin, "origin");
        if (survey_.is_open(destination)) survey_.use(destination, "destination");
    }

    void find_route() {
        const auto routes =
            survey_.open_columns([&](std::size_t column) { return survey_.cells(column).mostly(is_route_of_codes); });
        if (routes.size() == 1 && !survey_.find("origin") && !survey_.find("destination"))
            survey_.use(routes[0], "route");
    }

    /// Whoever names a base by the whole cell means the whole cell.
    void settle_codes() {
        std::optional<bool>& takes_codes = survey_.layout.settings.airport_codes;
        if (takes_codes || !survey_.may_guess() || !has_both() || survey_.context.bases.empty()) return;
        const auto has_name = [](std::string_view cell) { return code_beside_name(cell).has_value(); };
        const auto is_whole_base = [&](std::string_view cell) { return has_name(cell) && is_base(cell); };
        const ColumnCells& origins = survey_.cells_of("origin");
        const ColumnCells& destinations = survey_.cells_of("destination");
        if (origins.any(is_whole_base) || destinations.any(is_whole_base)) return;
        if (origins.mostly(is_code_or_name_with_code) && (origins.any(has_name) || destinations.any(has_name)))
            takes_codes = true;
    }

    Survey& survey_;
};

class TimeFinder {
public:
    explicit TimeFinder(Survey& survey) : survey_(survey) {}

    void run() {
        for (const LegEnd end : both_ends) {
            const auto may_hold_times = [&](std::size_t column) { return !holds_other_things(column); };
            if (survey_.is_named(field_of(end, "_time")) && !survey_.is_named(field_of(end)) &&
                survey_.take(field_of(end, "_time")))
                continue;
            if (!survey_.take(field_of(end), may_hold_times)) survey_.take(field_of(end, "_time"), may_hold_times);
        }
        survey_.take("duration");
        survey_.take_if_named("duration_hours");
        if (const auto hours = survey_.find("duration_hours")) survey_.layout.columns["duration"] = *hours;
        if (survey_.may_guess()) find_by_cells();
        if (!time_of(LegEnd::arrival) && survey_.find("duration") && !survey_.find("duration_hours"))
            doubt_small_durations();
    }

private:
    void find_by_cells() {
        const bool has_departure = time_of(LegEnd::departure).has_value();
        for (const LegEnd end : both_ends) {
            if (end == LegEnd::departure || !has_departure || !survey_.find("duration")) find_by_words(end);
        }
        if (!time_of(LegEnd::arrival) && !survey_.find("duration")) find_duration();
        if (!time_of(LegEnd::departure) || (!time_of(LegEnd::arrival) && !survey_.find("duration"))) find_by_order();
        if (time_of(LegEnd::departure) && time_of(LegEnd::arrival)) match_clocks();
    }

    /// With "STA" beside it, "Dep UTC" does not speak for both if the table has the departure on the same clock too.
    void match_clocks() {
        const auto clock_of = [&](std::optional<std::size_t> column) {
            return clock_in_header(survey_.header(column.value_or(0)));
        };
        for (const bool changes_utc : {true, false}) {
            for (const LegEnd end : both_ends) {
                const auto other = clock_of(time_of(end == LegEnd::departure ? LegEnd::arrival : LegEnd::departure));
                const bool is_utc = clock_of(time_of(end)) == TimeBasis::utc;
                if (is_utc != changes_utc || is_utc == (other == TimeBasis::utc) || is_named(end)) continue;
                const Survey::Columns found = candidates([&](std::size_t column) {
                    return survey_.words(column).leg_end() == end && !survey_.words(column).has(Topic::actual) &&
                           (clock_of(column) == TimeBasis::utc) != is_utc;
                });
                if (found.empty()) continue;
                survey_.release(time_of(end).value_or(0));
                survey_.use(std::ranges::max(found, {}, [&](std::size_t column) { return rank(column); }),
                            field_of(end));
            }
        }
    }

    void doubt_small_durations() {
        const std::size_t column = survey_.find("duration").value_or(0);
        const std::string name = simplify(survey_.header(column));
        const auto may_be_hours = [](std::string_view cell) {
            return parse_number(cell) <= most_hours_of_leg && parse_number(cell);
        };
        if (name.ends_with("hours") || name.ends_with("hrs") || survey_.words(column).has(Topic::minute) ||
            survey_.is_named("duration") || survey_.reading().time_numbers == TimeNumbers::hours_and_minutes ||
            !survey_.cells(column).all(may_be_hours) ||
            !survey_.cells(column).any([](std::string_view cell) { return parse_number(cell) >= 1; }))
            return;
        survey_.doubt_at(survey_.table.header().line,
                         fmt::format("the durations under '{0}' are too small for minutes; if they are hours, give "
                                     "--columns \"duration_hours={0}\", or --time-numbers h.mm if 2.20 is 2:20",
                                     survey_.layout.labels[column]));
    }

    [[nodiscard]] bool is_named(LegEnd end) const {
        return survey_.is_named(field_of(end)) || survey_.is_named(field_of(end, "_time"));
    }

    [[nodiscard]] std::optional<std::size_t> time_of(LegEnd end) const { return survey_.layout.time_of(end); }

    [[nodiscard]] bool holds_other_things(std::size_t column) const {
        const ColumnCells& cells = survey_.cells(column);
        if (cells.all([](std::string_view cell) { return is_plainly_date(cell) && !time_in(cell); })) return true;
        if (cells.any([](std::string_view cell) { return time_in(cell).has_value(); })) return false;
        const auto is_base = [&](std::string_view cell) { return std::ranges::count(survey_.context.bases, cell) > 0; };
        return !survey_.is_open(column) || cells.any(is_base) || cells.mostly([](std::string_view cell) {
            return is_code_or_name_with_code(cell) && to_lower(cell) != cell;
        });
    }

    [[nodiscard]] Survey::Columns candidates(const Survey::Fits& fits) const {
        return survey_.open_columns([&](std::size_t column) {
            const HeaderWords& words = survey_.words(column);
            if (!fits(column) || words.has(Topic::aside) || words.has(Topic::duration) ||
                words.has(Topic::other_version) || words.has(Topic::shift))
                return false;
            const ColumnCells& cells = survey_.cells(column);
            if (cells.all(is_plainly_date) ||
                cells.all([](std::string_view cell) { return cell.starts_with('+') || cell.starts_with('-'); }))
                return false;
            if (cells.mostly(is_plainly_time)) return true;
            const auto is_time = [&](std::string_view cell) {
                return time_in(cell, survey_.reading().time_numbers) || parse_time(cell, TimeCell::day_fraction);
            };
            if (words.has(Topic::minute))
                return words.leg_end() &&
                       cells.any([](std::string_view cell) { return parse_number(cell) >= minutes_per_hour; });
            if (words.has(Topic::time)) return cells.mostly(is_time);
            return !words.has(Topic::flight) && !words.has(Topic::type) && !words.has(Topic::day) &&
                   !cells.all(is_aircraft_type) && cells.all(is_time) && cells.mostly(may_be_time);
        });
    }

    /// A schedule's own times come first, and of two clocks the local one, on which a date most likely is.
    [[nodiscard]] int rank(std::size_t column) const {
        const HeaderWords& words = survey_.words(column);
        const int by_kind = words.has(Topic::scheduled)   ? 3
                            : words.has(Topic::actual)    ? 0
                            : words.has(Topic::estimated) ? 1
                                                          : 2;
        return 2 * by_kind + (clock_in_header(survey_.header(column)) == TimeBasis::utc ? 0 : 1);
    }

    void find_by_words(LegEnd end) {
        const auto read = time_of(end);
        if (read && (survey_.words(*read).has(Topic::scheduled) || is_named(end))) return;
        const Survey::Columns found = candidates([&](std::size_t column) {
            return survey_.words(column).leg_end() == end && (!read || survey_.words(column).has(Topic::scheduled));
        });
        if (found.empty()) return;
        const std::size_t best = std::ranges::max(found, {}, [&](std::size_t column) { return rank(column); });
        if (std::ranges::count_if(found, [&](std::size_t column) { return rank(column) == rank(best); }) > 1) return;
        if (read) {
            // On another clock, or without its dates, it is judged with the further times.
            const auto is_dated = [&](std::size_t column) {
                return any_date_in(survey_.cells(column).example()).has_value();
            };
            if (clock_in_header(survey_.header(best)) != clock_in_header(survey_.header(*read)) ||
                (is_dated(*read) && !is_dated(best)) || survey_.cells(best).filled() < survey_.cells(*read).filled())
                return;
            survey_.release(*read);
        }
        survey_.use(best, field_of(end));
        if (survey_.words(best).has(Topic::actual))
            survey_.warn(
                survey_.table.header().line,
                fmt::format(
                    "'{}' seems to hold actual times, and no scheduled ones are found; --columns {}=HEADER settles it",
                    shorten(survey_.header(best)), field_of(end)));
    }

    void find_duration() {
        const auto spans = survey_.open_columns([&](std::size_t column) {
            return survey_.words(column).has(Topic::duration) && !survey_.words(column).has(Topic::actual) &&
                   survey_.cells(column).mostly(
                       [](std::string_view cell) { return parse_span(cell) || parse_number(cell); });
        });
        if (spans.size() == 1) survey_.use(spans[0], "duration");
    }

    /// Of headers that say nothing, the left one is the departure, if the legs are then of a likely length.
    void find_by_order() {
        const auto has_no_end = [&](std::size_t column) { return !survey_.words(column).leg_end(); };
        Survey::Columns found = candidates(
            [&](std::size_t column) { return has_no_end(column) && survey_.cells(column).mostly(is_plainly_time); });
        // Plain numbers may be the times, and those with colons something else.
        const Survey::Columns numbers = candidates([&](std::size_t column) {
            return has_no_end(column) && !survey_.cells(column).mostly(is_plainly_time) &&
                   (found.empty() || !may_be_durations(minutes_in(survey_, column)));
        });
        if (found.empty() || numbers.size() > 1) found.insert(found.end(), numbers.begin(), numbers.end());
        if (survey_.find("duration") && !time_of(LegEnd::arrival) && found.size() == 1)
            return survey_.use(found[0], "departure");
        if (const auto departure = time_of(LegEnd::departure)) found.insert(found.begin(), *departure);
        if (const auto arrival = time_of(LegEnd::arrival)) found.push_back(*arrival);
        if (found.size() != 2) return;
        const RowValues leaves = minutes_in(survey_, found[0]);
        const RowValues arrives = minutes_in(survey_, found[1]);
        const auto is_short = [](int from, int to) { return minutes_until(from, to) < minutes_per_day / 2; };
        if (share_of_rows(leaves, arrives, is_short) < least_share_of_short_legs || may_be_durations(leaves) ||
            may_be_durations(arrives))
            return;
        if (survey_.is_open(found[0])) survey_.use(found[0], "departure");
        if (survey_.is_open(found[1])) survey_.use(found[1], "arrival");
    }

    Survey& survey_;
};

}  // namespace

bool find_leg_columns(Survey& survey) {
    AirportFinder(survey).run();
    TimeFinder(survey).run();
    const Layout& layout = survey.layout;
    std::vector<std::string> missing;
    for (const LegEnd end : both_ends) {
        if (!layout.find("route") && !layout.find(airport_field_of(end))) missing.emplace_back(airport_field_of(end));
    }
    if (!layout.time_of(LegEnd::departure)) missing.emplace_back("departure");
    if (!layout.time_of(LegEnd::arrival) && !layout.find("duration")) missing.emplace_back("arrival");
    if (missing.empty()) return true;
    survey.doubt_at(survey.table.header().line,
                    fmt::format("the header has no column '{}'; if {} another name, give --columns {}=NAME. A place "
                                "such as #3 serves for a name",
                                fmt::join(missing, "', no '"), missing.size() == 1 ? "it has" : "each has",
                                fmt::join(missing, "=NAME,")));
    return false;
}

}  // namespace crewpair
