#include "io/schedule/flight_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "io/schedule/flight_times.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

bool is_one_of(const std::string& cell, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), to_lower(cell)) != words.end();
}

/// A column of small whole numbers, in which an empty cell keeps the flight's default.
class CrewColumn {
public:
    CrewColumn(const CsvTable& table, const Reading& reading, CrewColumns use, std::string_view name, int least,
               int most)
        : table_(table), least_(least), most_(most) {
        if (use == CrewColumns::ignored) return;
        try {
            column_ = table.find_column(name);
            if (column_ && use == CrewColumns::kept_if_readable)
                table.for_each_row([&](const CsvRow& row) { (void)read(row, 0); });
        } catch (const InputError& error) {
            if (use == CrewColumns::needed) throw;
            column_.reset();
            reading.warn(fmt::format("{}; the column '{}' is left out", split(error.what(), '\n').front(), name));
        }
    }

    [[nodiscard]] int read(const CsvRow& row, int otherwise) const {
        if (!column_ || row.cells[*column_].empty()) return otherwise;
        const double value = parse_number(row.cells[*column_]).value_or(0);
        if (value < least_ || value > most_ || value != std::floor(value)) {
            table_.fail(row, fmt::format("'{}' must be a whole number from {} to {}, not '{}'",
                                         table_.header().cells[*column_], least_, most_, shorten(row.cells[*column_])));
        }
        return static_cast<int>(value);
    }

private:
    const CsvTable& table_;
    std::optional<std::size_t> column_;
    int least_;
    int most_;
};

class FlightRows {
public:
    explicit FlightRows(const CsvTable& table)
        : table_(table),
          id_(table.find_column("id")),
          number_(table.find_column("flight")),
          carrier_(table.find_column("carrier")),
          origin_(table.column("origin")),
          destination_(table.column("destination")),
          tail_(table.find_column("tail")),
          fleet_(table.find_column("fleet")),
          deadhead_only_(table.find_column("deadhead_only")),
          optional_(table.find_column("optional")),
          is_bts_(table.find_column("crs_dep_time").has_value()) {
        if (!id_ && !number_) id_ = table.column("id");
        needs_dates_ = !id_ && (is_bts_ || numbers_repeat());
    }

    [[nodiscard]] bool has_carriers() const { return carrier_.has_value(); }
    [[nodiscard]] std::string carrier(const CsvRow& row) const { return cell(row, carrier_); }

    [[nodiscard]] Flight read(const CsvRow& row, FlightTimes& times) const {
        Flight flight{id_ ? table_.text(row, *id_) : number(row),
                      table_.text(row, origin_),
                      table_.text(row, destination_),
                      0,
                      0,
                      cell(row, tail_),
                      cell(row, fleet_)};
        times.read(row, flight);
        if (needs_dates_) flight.id = dated_id(flight.id, flight);
        if (is_bts_ && is_one_of(flight.tail, {"na", "unknow", "unknown", "0", "000000"})) flight.tail.clear();
        if (is_marked(row, optional_)) flight.cover = Cover::optional;
        if (is_marked(row, deadhead_only_)) flight.cover = Cover::ride_only;
        return flight;
    }

private:
    static std::string cell(const CsvRow& row, std::optional<std::size_t> column) {
        return column ? row.cells[*column] : "";
    }

    [[nodiscard]] std::string number(const CsvRow& row) const {
        const std::string& number = table_.text(row, number_.value_or(0));
        return number.find_first_not_of("0123456789") == std::string::npos ? carrier(row) + number : number;
    }

    [[nodiscard]] bool numbers_repeat() const {
        std::unordered_set<std::string> seen;
        bool repeats = false;
        table_.for_each_row([&](const CsvRow& row) { repeats = repeats || !seen.insert(number(row)).second; });
        return repeats;
    }

    [[nodiscard]] bool is_marked(const CsvRow& row, std::optional<std::size_t> column) const {
        const std::string mark = cell(row, column);
        if (is_one_of(mark, {"", "0", "no", "n", "false"})) return false;
        if (is_one_of(mark, {"1", "yes", "y", "true", "x"})) return true;
        table_.fail(row, fmt::format("'{}' must be yes or no, not '{}'", table_.header().cells[column.value_or(0)],
                                     shorten(mark)));
    }

    const CsvTable& table_;
    std::optional<std::size_t> id_;
    std::optional<std::size_t> number_;
    std::optional<std::size_t> carrier_;
    std::size_t origin_;
    std::size_t destination_;
    std::optional<std::size_t> tail_;
    std::optional<std::size_t> fleet_;
    std::optional<std::size_t> deadhead_only_;
    std::optional<std::size_t> optional_;
    bool is_bts_;
    bool needs_dates_ = false;
};

}  // namespace

std::span<const CsvField> flight_fields() {
    // Scheduled times come before plain ones, which in a BTS file are the actual ones.
    static constexpr auto fields = std::to_array<CsvField>({
        {"id", "legid leg flightid legnb legno legnumber"},
        {"flight",
         "flightnumber flightno flightnum flightnr fltnum fltno fltnr flt flnum opcarrierflnum "
         "flightnumberreportingairline "
         "flightnumberoperatingairline"},
        {"carrier",
         "airline opuniquecarrier uniquecarrier opcarrier reportingairline operatingairline carriercode airlinecode"},
        {"origin",
         "from orig originairport departureairport depairport fromairport departurestation depstation depstn dptrstn "
         "airportdep depapt adep"},
        {"destination",
         "to dest destinationairport arrivalairport arrairport toairport arrivalstation arrstation arrstn arrvstn "
         "airportarr arrapt ades"},
        {"departure",
         "crsdeptime scheduleddeparture scheduleddeparturetime scheddeptime scheddep std departuredatetime depdatetime "
         "departureutc departurelocal departs dep"},
        {"arrival",
         "crsarrtime scheduledarrival scheduledarrivaltime schedarrtime schedarr sta arrivaldatetime arrdatetime "
         "arrivalutc arrivallocal arrives arr"},
        {"departure_date", "depdate dptrdate datedep fldate flightdate date"},
        {"departure_time", "deptime dptrtime hourdep timedep"},
        {"arrival_date", "arrdate arrvdate datearr"},
        {"arrival_time", "arrtime arrvtime hourarr timearr"},
        {"year"},
        {"month"},
        {"day", "dayofmonth"},
        {"duration", "crselapsedtime blockminutes durationminutes"},
        {"tail", "tailnum tailnumber tailno registration reg aircraftregistration aircraftid aircraft"},
        {"fleet", "fleettype aircrafttype actype equipment eqp"},
        {"deadhead_only", "dhonly positioningonly"},
        {"optional"},
        {"pilots"},
        {"rest_facility", "restfacilityclass"},
    });
    return fields;
}

void read_flight_table(const CsvTable& table, const Reading& reading, const AirportTable* zones,
                       CrewColumns crew_columns, InstanceBuilder& builder) {
    const FlightRows rows(table);
    if (!builder.selection().carriers.empty() && !rows.has_carriers()) (void)table.column("carrier");
    FlightTimes times(table, reading, zones);
    const CrewColumn pilots(table, reading, crew_columns, "pilots", 2, 4);
    const CrewColumn rest_facility(table, reading, crew_columns, "rest_facility", 1, 3);
    table.for_each_row([&](const CsvRow& row) {
        Flight flight = rows.read(row, times);
        flight.pilots = pilots.read(row, flight.pilots);
        flight.rest_facility = rest_facility.read(row, flight.rest_facility);
        builder.add_flight({table.file(), row.line}, std::move(flight), rows.carrier(row));
    });
    builder.require_flights({table.file(), table.header().line});
}

}  // namespace crewpair
