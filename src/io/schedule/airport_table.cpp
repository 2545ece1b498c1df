#include "io/schedule/airport_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

// In nycflights13, `tz` is a number of hours.
constexpr std::array<CsvField, 3> airport_fields{
    {{"airport", "iata iatacode code station airportcode faa icao icaocode ident"},
     {"time_zone", "tzone tz zone tzname iana ianazone timezonename tzdatabasetimezone"},
     {"longitude", "lon lng long longitudedeg"}}};
/// A schedule may go by any of a list's kinds of code. The earlier ones win.
constexpr std::array further_code_columns{"iata", "iata_code", "faa", "icao", "icao_code"};

/// How public lists mark an empty cell.
bool is_missing(const std::string& cell) {
    return cell.empty() || cell == "\\N" || cell == "NA";
}

/// The list of OpenFlights has no header.
CsvTable open_airports(const std::filesystem::path& file, const Reading& reading) {
    const std::vector<std::string> open_flights{"id",   "name",      "city",      "country",  "iata",
                                                "icao", "latitude",  "longitude", "altitude", "hours",
                                                "dst",  "time_zone", "type",      "source"};
    constexpr std::size_t oldest_form = 12;
    CsvTable table(file, reading, airport_fields);
    const std::vector<TopRow> top = table.top_rows();
    const std::vector<std::string> first = top.empty() ? std::vector<std::string>() : top[0].row.cells;
    if (first.size() >= oldest_form && first.size() <= open_flights.size() && parse_number(first[0]) &&
        parse_number(first[6]) && parse_number(first[7]))
        table.set_header({1, open_flights}, top[0].begin);
    table.pass_over_long_rows();
    return table;
}

/// With a sign, or with the letter of its side of the globe. No angle has thousands, so a comma is a decimal mark.
std::optional<double> parse_degrees(const std::string& cell, double most, char positive, char negative) {
    std::string text = with_hyphens(cell);
    std::ranges::replace(text, ',', '.');
    constexpr std::string_view degree_sign = "\u00b0";
    if (const auto at = text.find(degree_sign); at != std::string::npos) text.erase(at, degree_sign.size());
    const bool is_negative = text.ends_with(negative);
    const bool has_letter = is_negative || text.ends_with(positive);
    if (has_letter) text.pop_back();
    const auto degrees = parse_number(trim(text));
    if (!degrees || std::abs(*degrees) > most || (has_letter && *degrees < 0)) return std::nullopt;
    return is_negative ? -*degrees : *degrees;
}

std::optional<double> parse_longitude(const std::string& cell) {
    return parse_degrees(cell, 180, 'E', 'W');
}

}  // namespace

std::string some_airports(std::vector<std::string> airports) {
    constexpr std::size_t most = 20;
    std::sort(airports.begin(), airports.end());
    return listed(airports, most, airports.size());
}

AirportTable::AirportTable(const std::filesystem::path& file, const Reading& reading, bool reads_zones)
    : table_(open_airports(file, reading)), zone_column_(reads_zones ? table_.find_column("time_zone") : std::nullopt) {
    std::vector<std::size_t> columns{table_.column("airport")};
    for (const char* name : further_code_columns) {
        if (const auto column = table_.find_column(name); column && column != columns[0]) columns.push_back(*column);
    }
    for (const std::size_t column : columns) {
        decltype(rows_) by_code;
        table_.for_each_row([&](const CsvRow& row) { by_code[to_lower(row.cells[column])].push_back(row); });
        rows_.merge(by_code);
    }
}

std::span<const CsvRow> AirportTable::rows_for(const std::string& airport) const {
    const auto found = rows_.find(to_lower(airport));
    return found == rows_.end() ? std::span<const CsvRow>() : found->second;
}

bool AirportTable::has_row(const std::string& airport) const {
    return !rows_for(airport).empty();
}

std::unordered_multimap<int, int> AirportTable::rows_of(const std::vector<std::string>& airports) const {
    std::unordered_multimap<int, int> owners;
    for (AirportId airport = 0; airport < std::ssize(airports); ++airport) {
        for (const CsvRow& row : rows_for(airports[airport])) owners.emplace(row.line, airport);
    }
    return owners;
}

bool AirportTable::seems_to_hold_zones() const {
    const auto is_zone = [](const std::string& cell) {
        return cell.find('/') != std::string::npos && TimeZone::named(cell);
    };
    return std::ranges::any_of(table_.first_row().cells, is_zone);
}

const TimeZone* AirportTable::zone_of(const std::string& airport) const {
    auto known = zones_.find(airport);
    if (known == zones_.end()) {
        std::optional<TimeZone> zone;
        for (const CsvRow& row : rows_for(airport)) {
            if (!zone_column_ || is_missing(row.cells[*zone_column_])) continue;
            const std::string& cell = row.cells[*zone_column_];
            auto own = TimeZone::named(cell);
            if (!own) {
                throw FatalInputError(
                    file(), row.line,
                    fmt::format("'{}' is no IANA time zone that this system has, such as Europe/Paris", shorten(cell)));
            }
            if (zone && zone->name() != own->name())
                throw FatalInputError(file(), row.line, fmt::format("'{}' has another zone above", airport));
            zone = std::move(own);
        }
        known = zones_.emplace(airport, std::move(zone)).first;
    }
    const std::optional<TimeZone>& zone = known->second;
    return zone ? &*zone : nullptr;
}

void AirportTable::set_clocks(Instance& instance) const {
    // It reaches past every report and release.
    constexpr Minutes margin = 2 * minutes_per_day;
    Minutes last_arrival = 0;
    for (const Leg& leg : instance.legs) last_arrival = std::max(last_arrival, leg.arrival);
    for (std::size_t airport = 0; airport < instance.airport_names.size(); ++airport) {
        if (const TimeZone* zone = zone_of(instance.airport_names[airport]))
            instance.clocks[airport] = zone->clock(instance.legs.front().departure - margin, last_arrival + margin);
    }
}

double AirportTable::longitude_of(const std::string& airport, bool is_strict) const {
    double known = std::nan("");
    const auto column = table_.find_column("longitude");
    for (const CsvRow& row : rows_for(airport)) {
        if (!column || row.cells[*column].empty()) continue;
        const auto found = parse_longitude(row.cells[*column]);
        if (is_strict && !found) {
            table_.fail(row, fmt::format("the longitude of '{}' must be degrees east, from -180 to 180, not '{}'",
                                         airport, shorten(row.cells[*column])));
        }
        if (is_strict && !std::isnan(known) && found != known)
            table_.fail(row, fmt::format("'{}' has another longitude above", airport));
        known = found.value_or(known);
    }
    return known;
}

std::vector<double> AirportTable::longitudes(const std::vector<std::string>& airports) const {
    std::vector<double> degrees;
    ErrorList errors;
    for (const std::string& airport : airports) errors.attempt([&] { degrees.push_back(longitude_of(airport, true)); });
    errors.throw_if_any();
    std::vector<std::string> missing;
    for (std::size_t i = 0; i < airports.size(); ++i) {
        if (std::isnan(degrees[i])) missing.push_back(airports[i]);
    }
    if (missing.empty()) return degrees;
    const std::string cause = "the regulation needs the longitude of " + some_airports(std::move(missing));
    if (!table_.find_column("longitude")) table_.fail(table_.header(), "there is no column 'longitude', and " + cause);
    throw InputError(file(), cause);
}

std::vector<Site> AirportTable::sites(const std::vector<std::string>& airports) const {
    std::vector<Site> found(airports.size());
    const auto& headers = table_.header().cells;
    const auto latitude = std::ranges::find_if(headers, [](const std::string& header) {
        return is_one_of(simplify(header), {"latitude", "lat", "latitudedeg"});
    });
    try {
        for (std::size_t i = 0; i < airports.size(); ++i) {
            if (const double east = longitude_of(airports[i], false); !std::isnan(east)) found[i].longitude = east;
            if (latitude != headers.end() && has_row(airports[i]))
                found[i].latitude =
                    parse_degrees(rows_for(airports[i]).back().cells[latitude - headers.begin()], 90, 'N', 'S');
        }
    } catch (const InputError&) {
        // A run that needs the longitudes says what is wrong with them.
    }
    return found;
}

std::vector<std::string> AirportTable::unreadable_longitudes(const std::vector<std::string>& airports) const {
    std::vector<std::string> faults;
    for (const std::string& airport : airports) {
        try {
            (void)longitude_of(airport, true);
        } catch (const InputError& error) {
            if (std::ranges::count(faults, error.what()) == 0) faults.emplace_back(error.what());
        }
    }
    return faults;
}

std::string AirportTable::excerpt(const std::vector<std::string>& airports, std::vector<CsvColumn> further) const {
    const std::vector<Site> places = sites(airports);
    constexpr std::string_view header = "airport,time_zone,longitude";
    const AddedColumns added(header, std::move(further));
    std::string text = fmt::format("{}{}\n", header, added.headers());
    for (std::size_t i = 0; i < airports.size(); ++i) {
        const TimeZone* zone = zone_of(airports[i]);
        text += fmt::format("{},{},{}{}\n", csv_cell(airports[i]), zone == nullptr ? "" : zone->name(),
                            places[i].longitude ? fmt::format("{}", *places[i].longitude) : "", added.cells(i));
    }
    return text;
}

}  // namespace crewpair
