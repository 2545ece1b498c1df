#include "io/schedule/availability_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/text/date_column.hpp"
#include "io/text/text.hpp"

namespace crewpair {

CrewAvailability read_availability(const std::filesystem::path& file, const Reading& reading, const Instance& instance,
                                   int day_one) {
    const auto [first, last] =
        std::minmax_element(instance.legs.begin(), instance.legs.end(),
                            [](const Leg& a, const Leg& b) { return a.local_day() < b.local_day(); });
    CrewAvailability availability{first->local_day(), last->local_day() - first->local_day() + 1, {}};
    availability.crews.assign(instance.bases.size() * availability.days, infinity);

    static constexpr std::array<CsvField, 1> fields{{{"date", "day base"}}};
    const CsvTable table(file, reading, fields);
    std::vector<BaseId> bases;
    for (const std::string& name : std::span(table.header().cells).subspan(1)) {
        BaseId base = 0;
        while (base < instance.base_count() && to_lower(instance.base_name(base)) != to_lower(name)) ++base;
        if (base == instance.base_count()) table.fail(table.header(), fmt::format("'{}' is not a base", shorten(name)));
        bases.push_back(base);
    }
    DateColumns dates(table, {0}, reading.date_order);
    std::set<int> seen;
    table.for_each_row([&](const CsvRow& row) {
        const std::string label = simplify(table.text(row, 0));
        const double number = label.starts_with("day") ? parse_number(label.substr(3)).value_or(0) : 0;
        const int day = number >= 1 && number < 1e4 ? day_one + static_cast<int>(number) - 1
                                                    : dates.instant(row, 0) / minutes_per_day;
        if (!seen.insert(day).second) table.fail(row, fmt::format("{} is repeated", format_date(day)));
        const int index = day - availability.first_day;
        for (std::size_t column = 1; column < row.cells.size(); ++column) {
            const double crews = row.cells[column].empty() ? infinity : table.amount(row, column);
            if (index >= 0 && index < availability.days)
                availability.crews[bases[column - 1] * availability.days + index] = crews;
        }
    });
    if (std::count(availability.crews.begin(), availability.crews.end(), infinity) == std::ssize(availability.crews)) {
        table.fail(table.header(), fmt::format("it limits no day of the schedule, which begins on {}",
                                               format_date(availability.first_day)));
    }
    return availability;
}

}  // namespace crewpair
