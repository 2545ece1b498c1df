#include "io/schedule/time_zones.hpp"

#include <date/tz.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/csv.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::array<CsvField, 2> zone_fields{
    {{"airport", "iata iatacode code station airportcode"},
     {"time_zone", "tz zone tzname iana ianazone timezonename tzdatabasetimezone"}}};

Minutes in_minutes(const date::sys_info& period) {
    return static_cast<Minutes>(std::chrono::round<std::chrono::minutes>(period.offset).count());
}

}  // namespace

TimeZones::TimeZones(std::filesystem::path file, const Reading& reading) : file_(std::move(file)) {
    std::unordered_map<std::string, const date::time_zone*> by_name;
    for (const date::time_zone& zone : date::get_tzdb().zones) by_name[to_lower(zone.name())] = &zone;
    const CsvTable table(file_, reading, zone_fields);
    const std::size_t airport = table.column("airport");
    const std::size_t zone = table.column("time_zone");
    table.for_each_row([&](const CsvRow& row) {
        // Public lists have many airfields without a code.
        if (row.cells[airport].empty()) return;
        const auto found = by_name.find(to_lower(table.text(row, zone)));
        if (found == by_name.end()) {
            table.fail(row, fmt::format("'{}' is no IANA time zone that this system has, such as Europe/Paris",
                                        shorten(row.cells[zone])));
        }
        if (zones_.try_emplace(to_lower(row.cells[airport]), found->second).first->second != found->second) {
            table.fail(row, fmt::format("'{}' has another zone above", row.cells[airport]));
        }
    });
}

bool TimeZones::knows(const std::string& airport) const {
    return zones_.contains(to_lower(airport));
}

TimeZones::Instants TimeZones::to_utc(const std::string& airport, Minutes local) const {
    const date::local_info info =
        zones_.at(to_lower(airport))->get_info(date::local_seconds(std::chrono::minutes(local)));
    const Minutes one = local - in_minutes(info.first);
    const Minutes other = info.result == date::local_info::unique ? one : local - in_minutes(info.second);
    return {std::min(one, other), std::max(one, other), info.result == date::local_info::nonexistent};
}

Minutes TimeZones::offset_at(const std::string& airport, Minutes instant) const {
    return in_minutes(zones_.at(to_lower(airport))->get_info(date::sys_seconds(std::chrono::minutes(instant))));
}

}  // namespace crewpair
