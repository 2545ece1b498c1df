#include "io/schedule/airport_table.hpp"

#include <date/tz.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::array<CsvField, 3> airport_fields{
    {{"airport", "iata iatacode code station airportcode"},
     {"time_zone", "tz zone tzname iana ianazone timezonename tzdatabasetimezone"},
     {"longitude", "lon lng long longitudedeg"}}};

Minutes in_minutes(const date::sys_info& period) {
    return static_cast<Minutes>(std::chrono::round<std::chrono::minutes>(period.offset).count());
}

/// No longitude has thousands, so a comma is a decimal mark.
std::optional<double> parse_longitude(std::string cell) {
    constexpr double most_degrees = 180;
    std::replace(cell.begin(), cell.end(), ',', '.');
    const auto degrees = parse_number(cell);
    return degrees && std::abs(*degrees) <= most_degrees ? degrees : std::nullopt;
}

}  // namespace

std::string some_airports(std::vector<std::string> airports) {
    constexpr std::size_t listed = 20;
    std::sort(airports.begin(), airports.end());
    const std::size_t more = airports.size() - std::min(listed, airports.size());
    airports.resize(airports.size() - more);
    return fmt::format("{}{}", fmt::join(airports, ", "), more > 0 ? fmt::format(" and {} more", more) : "");
}

AirportTable::AirportTable(const std::filesystem::path& file, const Reading& reading, bool reads_zones)
    : table_(file, reading, airport_fields) {
    (void)table_.column("airport");
    if (reads_zones && table_.find_column("time_zone")) read_zones();
}

std::unordered_map<int, AirportId> AirportTable::rows_of(const std::vector<std::string>& airports) const {
    std::unordered_map<std::string, AirportId> ids;
    for (const std::string& name : airports) ids.emplace(to_lower(name), static_cast<AirportId>(ids.size()));
    const std::size_t airport = table_.column("airport");
    std::unordered_map<int, AirportId> rows;
    table_.for_each_row([&](const CsvRow& row) {
        if (const auto id = ids.find(to_lower(row.cells[airport])); id != ids.end()) rows.emplace(row.line, id->second);
    });
    return rows;
}

void AirportTable::read_zones() {
    std::unordered_map<std::string, const date::time_zone*> by_name;
    for (const date::time_zone& zone : date::get_tzdb().zones) by_name[to_lower(zone.name())] = &zone;
    const std::size_t airport = table_.column("airport");
    const std::size_t zone = table_.column("time_zone");
    table_.for_each_row([&](const CsvRow& row) {
        // Public lists have many airfields without a code.
        if (row.cells[airport].empty() || row.cells[zone].empty()) return;
        const auto found = by_name.find(to_lower(row.cells[zone]));
        if (found == by_name.end()) {
            table_.fail(row, fmt::format("'{}' is no IANA time zone that this system has, such as Europe/Paris",
                                         shorten(row.cells[zone])));
        }
        if (zones_.try_emplace(to_lower(row.cells[airport]), found->second).first->second != found->second) {
            table_.fail(row, fmt::format("'{}' has another zone above", row.cells[airport]));
        }
    });
}

bool AirportTable::has_zone(const std::string& airport) const {
    return zones_.contains(to_lower(airport));
}

AirportTable::Instants AirportTable::to_utc(const std::string& airport, Minutes local) const {
    const date::local_info info =
        zones_.at(to_lower(airport))->get_info(date::local_seconds(std::chrono::minutes(local)));
    const Minutes one = local - in_minutes(info.first);
    const Minutes other = info.result == date::local_info::unique ? one : local - in_minutes(info.second);
    return {std::min(one, other), std::max(one, other), info.result == date::local_info::nonexistent};
}

Minutes AirportTable::offset_at(const std::string& airport, Minutes instant) const {
    return in_minutes(zones_.at(to_lower(airport))->get_info(date::sys_seconds(std::chrono::minutes(instant))));
}

void AirportTable::set_clocks(Instance& instance) const {
    // It reaches past every report and release.
    constexpr Minutes margin = 2 * minutes_per_day;
    Minutes last_arrival = 0;
    for (const Leg& leg : instance.legs) last_arrival = std::max(last_arrival, leg.arrival);
    const date::sys_seconds begin(std::chrono::minutes(instance.legs.front().departure - margin));
    const date::sys_seconds end(std::chrono::minutes(last_arrival + margin));
    for (std::size_t airport = 0; airport < instance.airport_names.size(); ++airport) {
        const auto zone = zones_.find(to_lower(instance.airport_names[airport]));
        if (zone == zones_.end()) continue;
        date::sys_info period = zone->second->get_info(begin);
        AirportClock& clock = instance.clocks[airport] = {in_minutes(period)};
        while (period.end <= end) {
            const auto change = std::chrono::ceil<std::chrono::minutes>(period.end.time_since_epoch());
            period = zone->second->get_info(period.end);
            clock.set_offset(static_cast<Minutes>(change.count()), in_minutes(period));
        }
    }
}

std::vector<double> AirportTable::read_longitudes(const std::vector<std::string>& airports, bool is_strict) const {
    std::vector<double> degrees(airports.size(), std::nan(""));
    const auto column = table_.find_column("longitude");
    if (!column) return degrees;
    std::unordered_map<std::string, std::size_t> positions;
    for (const std::string& name : airports) positions.emplace(to_lower(name), positions.size());
    const std::size_t airport = table_.column("airport");
    table_.for_each_row([&](const CsvRow& row) {
        const auto position = positions.find(to_lower(row.cells[airport]));
        const std::string& cell = row.cells[*column];
        if (position == positions.end() || cell.empty()) return;
        const auto found = parse_longitude(cell);
        double& known = degrees[position->second];
        if (is_strict && !found) {
            table_.fail(row, fmt::format("the longitude of '{}' must be degrees east, from -180 to 180, not '{}'",
                                         row.cells[airport], shorten(cell)));
        }
        if (is_strict && !std::isnan(known) && found != known)
            table_.fail(row, fmt::format("'{}' has another longitude above", row.cells[airport]));
        known = found.value_or(known);
    });
    return degrees;
}

std::vector<double> AirportTable::longitudes(const std::vector<std::string>& airports) const {
    std::vector<double> degrees = read_longitudes(airports, true);
    std::vector<std::string> missing;
    for (std::size_t i = 0; i < airports.size(); ++i) {
        if (std::isnan(degrees[i])) missing.push_back(airports[i]);
    }
    if (missing.empty()) return degrees;
    const std::string cause = "the regulation needs the longitude of " + some_airports(std::move(missing));
    if (!table_.find_column("longitude")) table_.fail(table_.header(), "there is no column 'longitude', and " + cause);
    throw InputError(file(), cause);
}

std::string AirportTable::excerpt(const std::vector<std::string>& airports, std::vector<CsvColumn> further) const {
    std::vector<double> degrees(airports.size(), std::nan(""));
    try {
        degrees = read_longitudes(airports, false);
    } catch (const InputError&) {
        // A run that needs the longitudes says that they are missing.
    }
    constexpr std::string_view header = "airport,time_zone,longitude";
    const AddedColumns added(header, std::move(further));
    std::string text = fmt::format("{}{}\n", header, added.headers());
    for (std::size_t i = 0; i < airports.size(); ++i) {
        text += fmt::format("{},{},{}{}\n", csv_cell(airports[i]),
                            has_zone(airports[i]) ? zones_.at(to_lower(airports[i]))->name() : "",
                            std::isnan(degrees[i]) ? "" : fmt::format("{}", degrees[i]), added.cells(i));
    }
    return text;
}

}  // namespace crewpair
