#include "io/schedule/table/row_values.hpp"

#include <unordered_map>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/partial_dates.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

template <class Parse>
RowValues values_of_column(const Survey& survey, std::optional<std::size_t> column, const Parse& parse) {
    RowValues values(survey.census().rows());
    if (!column) return values;
    const auto value_at = survey.cells(*column).parsed(parse);
    for (std::size_t row = 0; row < values.size(); ++row) values[row] = value_at(row);
    return values;
}

std::optional<int> whole_number(std::string_view cell) {
    constexpr double most = 10'000;
    const auto number = parse_number(cell);
    return number && *number >= 0 && *number < most ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::string airport_in(const Layout& layout, std::string_view cell, LegEnd end) {
    if (!layout.find("route"))
        return std::string(layout.settings.airport_codes == true ? code_beside_name(cell).value_or(cell) : cell);
    const auto ends = ends_of_route(std::string(cell));
    return !ends ? "" : end == LegEnd::departure ? ends->first : ends->second;
}

std::optional<std::size_t> airport_column(const Survey& survey, LegEnd end) {
    return survey.find("route") ? survey.find("route") : survey.find(airport_field_of(end));
}

}  // namespace

RowValues minutes_in(const Survey& survey, std::optional<std::size_t> column) {
    return values_of_column(survey, column, [&](std::string_view cell) -> std::optional<int> {
        const auto written = time_in(cell, survey.layout.settings.reading.time_numbers);
        if (!written) return std::nullopt;
        return minutes_until(0, written->time.value_or(0));
    });
}

RowValues days_in(const Survey& survey, std::optional<std::size_t> column) {
    const DateOrder order = survey.layout.settings.reading.date_order.value_or(DateOrder::day_first);
    PartialDates partial(survey.context.selection);
    return values_of_column(survey, column, [&](std::string_view cell) -> std::optional<int> {
        if (const auto whole = any_date_in(cell)) return whole->days(order);
        const auto date = parse_date_without_year(cell);
        return date ? partial.day_of(*date, order) : std::nullopt;
    });
}

RowValues departure_days(const Survey& survey) {
    const Layout& layout = survey.layout;
    if (layout.is_timetable) return RowValues(survey.census().rows());
    if (const auto date = survey.find("departure_date")) return days_in(survey, date);
    if (!survey.find("day")) return days_in(survey, layout.time_of(LegEnd::departure));
    RowValues days = values_of_column(survey, survey.find("day"), whole_number);
    const RowValues months = values_of_column(survey, survey.find("month"), month_in);
    const RowValues years = values_of_column(survey, survey.find("year"), whole_number);
    PartialDates partial(survey.context.selection);
    for (std::size_t row = 0; row < days.size(); ++row) {
        const WrittenTime::Date date{years[row].value_or(0), months[row].value_or(0), days[row].value_or(0)};
        days[row] = years[row] ? date.days(DateOrder::day_first) : partial.day_of(date, DateOrder::day_first);
    }
    return days;
}

RowValues airports_at(const Survey& survey, LegEnd end) {
    return values_of_column(survey, airport_column(survey, end), [&](std::string_view cell) -> std::optional<int> {
        if (cell.empty()) return std::nullopt;
        return static_cast<int>(std::hash<std::string>()(to_lower(airport_in(survey.layout, cell, end))));
    });
}

RowValues codes_in(const Survey& survey, std::size_t column) {
    RowValues codes(survey.census().rows());
    for (std::size_t row = 0; row < codes.size(); ++row) {
        if (const std::uint32_t code = survey.cells(column).code(row)) codes[row] = static_cast<int>(code);
    }
    return codes;
}

std::set<std::string> airport_names(const Survey& survey) {
    std::set<std::string> names;
    for (const LegEnd end : both_ends) {
        const auto column = airport_column(survey, end);
        if (!column) continue;
        for (const std::string_view cell : survey.cells(*column).values())
            names.insert(airport_in(survey.layout, cell, end));
    }
    return names;
}

double share_of_rows(const RowValues& first, const RowValues& second, const std::function<bool(int, int)>& test) {
    double rows = 0;
    double passed = 0;
    for (std::size_t row = 0; row < first.size(); ++row) {
        if (!first[row] || !second[row]) continue;
        ++rows;
        passed += test(first[row].value_or(0), second[row].value_or(0)) ? 1 : 0;
    }
    return rows == 0 ? 1 : passed / rows;
}

std::array<Minutes, 2> instants_of_both_seasons() {
    return {require_date("", "2027-01-15") * minutes_per_day, require_date("", "2027-07-15") * minutes_per_day};
}

bool follows(const RowValues& values, const RowValues& keys, std::size_t most_values) {
    std::unordered_map<int, std::set<int>> by_key;
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (!values[row] || !keys[row]) continue;
        std::set<int>& seen = by_key[keys[row].value_or(0)];
        seen.insert(values[row].value_or(0));
        if (seen.size() > most_values) return false;
    }
    return true;
}

}  // namespace crewpair
