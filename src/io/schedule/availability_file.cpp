#include "io/schedule/availability_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/text/date_column.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// The header of a column of crews.
struct CrewsHeader {
    AirportId airport = 0;
    /// Empty if it names none.
    std::string fleet;
};

CrewsHeader read_crews_header(const CsvTable& table, const std::string& name, const Instance& instance,
                              const std::vector<BaseRow>& base_rows, const Fleets& fleets) {
    const std::string lower = to_lower(name);
    std::optional<CrewsHeader> with_fleet;
    for (const BaseRow& row : base_rows) {
        const std::string airport = to_lower(instance.airport_names[row.base.airport]);
        if (lower == airport) return {row.base.airport, ""};
        if (!lower.starts_with(airport + " ")) continue;
        const std::string fleet(trim(std::string_view(name).substr(airport.size())));
        if (fleets.knows(fleet) || to_lower(fleet) == to_lower(row.fleet)) with_fleet = {row.base.airport, fleet};
    }
    if (!with_fleet) table.fail(table.header(), fmt::format("'{}' is not a base", shorten(name)));
    return *with_fleet;
}

/// Empty for crews that the run does not plan.
std::optional<BaseId> base_of_crews(const CsvTable& table, const CrewsHeader& header, const Instance& instance,
                                    const Fleets& fleets) {
    const std::string& airport = instance.airport_names[header.airport];
    const auto crew = header.fleet.empty() ? any_fleet : fleets.crew_of(header.fleet);
    if (!crew) return std::nullopt;
    const auto base = instance.base_at(header.airport, *crew);
    if (base ? instance.bases[*base].family == *crew : header.fleet.empty()) return base;
    if (!header.fleet.empty()) {
        table.fail(table.header(),
                   fmt::format("the base '{}' has no row of its own for the fleet '{}'", airport, header.fleet));
    }
    const auto is_there = [&](const Base& other) { return other.airport == header.airport; };
    if (std::count_if(instance.bases.begin(), instance.bases.end(), is_there) == 1) return base;
    table.fail(table.header(), fmt::format("'{0}' is a base of several fleets; give each its column, such as '{0} {1}'",
                                           airport, instance.fleet_names[instance.bases[base.value_or(0)].family]));
}

/// For each column after the first. A column that names a fleet takes the place of its base's plain one.
std::vector<std::optional<BaseId>> bases_of_columns(const CsvTable& table, const Instance& instance,
                                                    const std::vector<BaseRow>& base_rows, const Fleets& fleets) {
    std::vector<std::optional<BaseId>> bases;
    std::vector<bool> is_plain;
    std::set<std::optional<BaseId>> with_own_column;
    for (const std::string& name : std::span(table.header().cells).subspan(1)) {
        const CrewsHeader header = read_crews_header(table, name, instance, base_rows, fleets);
        bases.push_back(base_of_crews(table, header, instance, fleets));
        is_plain.push_back(header.fleet.empty());
        if (!header.fleet.empty()) with_own_column.insert(bases.back());
    }
    std::set<std::optional<BaseId>> with_later_column;
    for (std::size_t column = bases.size(); column-- > 0;) {
        if (is_plain[column] &&
            (with_own_column.contains(bases[column]) || !with_later_column.insert(bases[column]).second))
            bases[column].reset();
    }
    return bases;
}

}  // namespace

CrewAvailability read_availability(const std::filesystem::path& file, const Reading& reading, const Instance& instance,
                                   const std::vector<BaseRow>& base_rows, const Fleets& fleets, int day_one) {
    const auto [first, last] =
        std::minmax_element(instance.legs.begin(), instance.legs.end(),
                            [](const Leg& a, const Leg& b) { return a.local_day() < b.local_day(); });
    CrewAvailability availability{first->local_day(), last->local_day() - first->local_day() + 1, {}};
    availability.crews.assign(instance.bases.size() * availability.days, infinity);

    static constexpr std::array<CsvField, 1> fields{{{"date", "day base"}}};
    const CsvTable table(file, reading, fields);
    const auto bases = bases_of_columns(table, instance, base_rows, fleets);
    DateColumns dates(table, {0}, reading.date_order);
    std::set<int> seen;
    table.for_each_row([&](const CsvRow& row) {
        const std::string label = simplify(table.text(row, 0));
        const double number = label.starts_with("day") ? parse_number(label.substr(3)).value_or(0) : 0;
        const int day = number >= 1 && number < 1e4 ? day_one + static_cast<int>(number) - 1
                                                    : dates.instant(row, 0) / minutes_per_day;
        if (!seen.insert(day).second) table.fail(row, fmt::format("{} is repeated", format_date(day)));
        const int index = day - availability.first_day;
        // The columns of a family's members add up.
        std::map<BaseId, double> crews;
        for (std::size_t column = 1; column < row.cells.size(); ++column) {
            const double more = row.cells[column].empty() ? infinity : table.amount(row, column);
            if (const auto base = bases[column - 1]) crews[*base] += more;
        }
        if (index < 0 || index >= availability.days) return;
        for (const auto& [base, count] : crews) availability.crews[base * availability.days + index] = count;
    });
    if (std::count(availability.crews.begin(), availability.crews.end(), infinity) == std::ssize(availability.crews)) {
        table.fail(table.header(), fmt::format("it limits no day of the schedule, which begins on {}",
                                               format_date(availability.first_day)));
    }
    return availability;
}

}  // namespace crewpair
