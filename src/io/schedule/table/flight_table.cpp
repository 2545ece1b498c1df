#include "io/schedule/table/flight_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "io/schedule/table/flight_times.hpp"
#include "io/schedule/table/timetable.hpp"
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

/// The two airports of a cell such as YOW-YHZ, "YOW / YHZ" or YOWYHZ.
std::optional<std::pair<std::string, std::string>> ends_of_route(std::string cell) {
    for (const std::string_view mark : {" to ", "\u2013", "\u2014", "\u2192", "-", "/", ">", "_", ","}) {
        for (auto at = cell.find(mark); at != std::string::npos; at = cell.find(mark, at))
            cell.replace(at, mark.size(), mark.size(), ' ');
    }
    std::vector<std::string_view> parts = split(cell, ' ');
    std::erase(parts, "");
    const bool is_two_codes = parts.size() == 1 && (parts[0].size() == 6 || parts[0].size() == 8);
    if (is_two_codes) parts = {parts[0].substr(0, parts[0].size() / 2), parts[0].substr(parts[0].size() / 2)};
    return parts.size() == 2 ? std::optional(std::pair<std::string, std::string>(parts[0], parts[1])) : std::nullopt;
}

/// Where a row's airports stand.
class AirportColumns {
public:
    explicit AirportColumns(const CsvTable& table)
        : table_(table), origin_(find("origin")), destination_(find("destination")) {
        if (!origin_ || !destination_) route_ = table.find_column("route");
    }

    void list_missing(std::vector<std::string>& missing) const {
        if (!route_ && !origin_) missing.emplace_back("origin");
        if (!route_ && !destination_) missing.emplace_back("destination");
    }
    [[nodiscard]] bool are_filled(const CsvRow& row) const {
        const auto has = [&](std::optional<std::size_t> column) { return !row.cells[column.value_or(0)].empty(); };
        return route_ ? has(route_) : has(origin_) && has(destination_);
    }
    [[nodiscard]] std::pair<std::string, std::string> read(const CsvRow& row) const {
        if (!route_) return {table_.text(row, origin_.value_or(0)), table_.text(row, destination_.value_or(0))};
        const auto ends = ends_of_route(table_.text(row, *route_));
        if (!ends)
            table_.fail(
                row, fmt::format("'{}' is not a route of two airports, such as YOW-YHZ", shorten(row.cells[*route_])));
        return *ends;
    }

private:
    /// In a timetable, From and To may be dates.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
        const CsvRow first = table_.first_row();
        const auto holds_no_date = [&](std::size_t column) {
            const auto written = parse_time(first.cells[column], TimeCell::date);
            return !written || !written->date || !is_one_of(table_.header().cells[column], {"from", "to"});
        };
        return table_.find_column(name) ? table_.find_column(name, holds_no_date) : std::nullopt;
    }

    const CsvTable& table_;
    std::optional<std::size_t> origin_;
    std::optional<std::size_t> destination_;
    std::optional<std::size_t> route_;
};

void require_columns(const CsvTable& table, const AirportColumns& airports) {
    std::vector<std::string> missing;
    airports.list_missing(missing);
    if (!FlightTimes::time_column(table, "departure")) missing.emplace_back("departure");
    if (!FlightTimes::time_column(table, "arrival") && !table.find_column("duration")) missing.emplace_back("arrival");
    if (missing.empty()) return;
    table.fail(table.header(), fmt::format("the header has no column '{}'; if {} another name, give --columns {}=NAME",
                                           fmt::join(missing, "', no '"), missing.size() == 1 ? "it has" : "each has",
                                           fmt::join(missing, "=NAME,")));
}

class FlightRows {
public:
    FlightRows(const CsvTable& table, const AirportColumns& airports, bool is_timetable)
        : table_(table),
          airports_(airports),
          id_(table.find_column("id")),
          number_(table.find_column("flight")),
          carrier_(table.find_column("carrier")),
          tail_(table.find_column("tail")),
          fleet_(table.find_column("fleet")),
          deadhead_only_(table.find_column("deadhead_only")),
          optional_(table.find_column("optional")),
          is_bts_(table.find_column("crs_dep_time").has_value()),
          needs_dates_(is_timetable || (!id_ && (!number_ || is_bts_ || numbers_repeat()))) {}

    /// Whether the ids that it reads are mere numbers.
    [[nodiscard]] bool needs_dates() const { return needs_dates_; }
    [[nodiscard]] bool has_carriers() const { return carrier_.has_value(); }
    [[nodiscard]] std::string carrier(const CsvRow& row) const { return cell(row, carrier_); }

    [[nodiscard]] Flight read(const CsvRow& row, std::optional<int> day, FlightTimes& times) const {
        auto [origin, destination] = airports_.read(row);
        Flight flight{"", std::move(origin), std::move(destination), 0, 0, cell(row, tail_), cell(row, fleet_)};
        if (id_ || number_) flight.id = id_ ? table_.text(row, *id_) : number(row);
        times.read(row, day, flight);
        if (flight.id.empty()) {
            const std::string local = format_timestamp(flight.departure + flight.departure_offset);
            flight.id = fmt::format("{}{}{}{}{}", carrier(row), local.substr(11, 2), local.substr(14, 2),
                                    flight.destination, flight.tail);
        }
        if (is_one_of(flight.tail, {"na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-", "?", "tba", "tbd", "unknow",
                                    "unknown"}) ||
            (is_bts_ && is_one_of(flight.tail, {"0", "000000"})))
            flight.tail.clear();
        if (is_marked(row, optional_)) flight.cover = Cover::optional;
        if (is_marked(row, deadhead_only_)) flight.cover = Cover::deadhead_only;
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
    const AirportColumns& airports_;
    std::optional<std::size_t> id_;
    std::optional<std::size_t> number_;
    std::optional<std::size_t> carrier_;
    std::optional<std::size_t> tail_;
    std::optional<std::size_t> fleet_;
    std::optional<std::size_t> deadhead_only_;
    std::optional<std::size_t> optional_;
    bool is_bts_;
    bool needs_dates_;
};

}  // namespace

std::span<const CsvField> flight_fields() {
    // Scheduled times come before plain ones, which in a BTS file are the actual ones.
    static constexpr auto fields = std::to_array<CsvField>({
        {"id", "legid leg flightid legnb legno legnumber"},
        {"flight",
         "flightnumber flightno flightnum flightnr fltnum fltno fltnr flt flnum opcarrierflnum "
         "flightnumberreportingairline "
         "flightnumberoperatingairline flightcode flightdesignator fltnumber flightnbr fltnbr flno"},
        {"carrier",
         "airline opuniquecarrier uniquecarrier opcarrier reportingairline operatingairline carriercode airlinecode "
         "opal operatingcarrier"},
        {"origin",
         "from orig originairport departureairport depairport fromairport departurestation depstation depstn dptrstn "
         "airportdep depapt adep departureairportcode originairportcode origincode originiata departureiata depiata "
         "dptr org ori src source sourceairport originstation depap fromcode depcode departurecode"},
        {"destination",
         "to dest destinationairport arrivalairport arrairport toairport arrivalstation arrstation arrstn arrvstn "
         "airportarr arrapt ades arrivalairportcode destinationairportcode destinationcode destcode destinationiata "
         "arrivaliata arriata des dst destairport destinationstation arrap tocode arrcode arrivalcode"},
        {"route", "sector citypair airportpair segment routing"},
        {"departure",
         "crsdeptime scheduleddeparture scheduleddeparturetime scheddeptime scheddep std departuredatetime depdatetime "
         "departureutc departurelocal departs dep scheduleddeparturedatetime scheddeparture scheduleddeptime offblock "
         "offblocks sobt",
         true},
        {"arrival",
         "crsarrtime scheduledarrival scheduledarrivaltime schedarrtime schedarr sta arrivaldatetime arrdatetime "
         "arrivalutc arrivallocal arrives arr scheduledarrivaldatetime schedarrival scheduledarrtime onblock onblocks "
         "sibt",
         true},
        {"departure_date", "depdate dptrdate datedep fldate flightdate date dateofflight operatingdate opdate", true},
        {"departure_time", "deptime dptrtime hourdep timedep localdeparturetime localdeptime utcdeparturetime depart",
         true},
        {"arrival_date", "arrdate arrvdate datearr", true},
        {"arrival_time", "arrtime arrvtime hourarr timearr localarrivaltime localarrtime utcarrivaltime arrive", true},
        {"year"},
        {"month"},
        {"day", "dayofmonth"},
        {"duration",
         "crselapsedtime blockminutes durationminutes blocktime block scheduledtime scheduledelapsedtime durationmin "
         "durationmins flightduration blockhours blockhrs durationhours elapsedtime flighttime"},
        {"valid_from",
         "effdate effectivedate effectivefrom effective efffrom eff startdate periodstart periodfrom datefrom fromdate "
         "firstdate validityfrom from"},
        {"valid_to",
         "discdate discontinuedate discontinueddate effectiveto effectiveuntil effto disc enddate periodend periodto "
         "dateto todate lastdate validuntil validtill validityto until till to"},
        {"period", "periodofoperation validity effectiveperiod operatingperiod"},
        {"days",
         "opdays daysofoperation operatingdays daysofweek dayofweek weekdays weekday dow doop dop daysofop frequency "
         "freq pattern"},
        {"tail", "tailnum tailnumber tailno registration reg aircraftregistration aircraftid aircraft"},
        {"fleet", "fleettype aircrafttype actype equipment eqp"},
        {"deadhead_only", "dhonly positioningonly"},
        {"optional"},
        {"pilots"},
        {"rest_facility", "restfacilityclass"},
    });
    return fields;
}

bool shares_an_airport(const CsvTable& table, const AirportTable& airports) {
    const AirportColumns columns(table);
    const auto is_listed = [&](const CsvRow& row) {
        const auto [origin, destination] = columns.read(row);
        return airports.has_row(origin) || airports.has_row(destination);
    };
    try {
        bool shares = is_listed(table.first_row());
        if (!shares) table.for_each_row([&](const CsvRow& row) { shares = shares || is_listed(row); });
        return shares;
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
        return true;
    }
}

void read_flight_table(CsvTable& table, const Reading& reading, const AirportTable* zones, CrewColumns crew_columns,
                       InstanceBuilder& builder) {
    const AirportColumns airports(table);
    require_columns(table, airports);
    const std::size_t departure = FlightTimes::time_column(table, "departure").value_or(0);
    const auto is_flight = [&](const CsvRow& row) {
        const std::string& time = row.cells[departure];
        return airports.are_filled(row) || (time.find(':') != std::string::npos && parse_time(time, TimeCell::time));
    };
    if (const int notes = table.cut_notes(is_flight)) builder.notes.dropped["lines of notes under the table"] = notes;
    std::optional<Timetable> timetable = Timetable::of(table, reading, departure);
    const FlightRows rows(table, airports, timetable.has_value());
    if (!builder.selection().carriers.empty() && !rows.has_carriers()) (void)table.column("carrier");
    FlightTimes times(table, reading, zones);
    const CrewColumn pilots(table, reading, crew_columns, "pilots", 2, 4);
    const CrewColumn rest_facility(table, reading, crew_columns, "rest_facility", 1, 3);
    const auto add = [&](const CsvRow& row, std::optional<int> day) {
        Flight flight = rows.read(row, day, times);
        flight.pilots = pilots.read(row, flight.pilots);
        flight.rest_facility = rest_facility.read(row, flight.rest_facility);
        const Place place{table.file(), row.line};
        if (rows.needs_dates()) return builder.add_numbered_flight(place, std::move(flight), rows.carrier(row));
        builder.add_flight(place, std::move(flight), rows.carrier(row));
    };
    table.for_each_row([&](const CsvRow& row) {
        if (!timetable) return add(row, std::nullopt);
        for (const int day : timetable->days_of(row, builder.selection())) add(row, day);
    });
    if (timetable && builder.flights().empty())
        table.fail(table.header(), "no flight operates in the period; check --from and --to");
    builder.require_flights({table.file(), table.header().line});
    times.check_against_block_times();
    if (times.has_assumed_clock()) warn_of_lopsided_routes(table, reading, builder.flights(), zones != nullptr);
    if (timetable) builder.notes.remarks.push_back(timetable->description());
    builder.notes.remarks.push_back(times.description());
}

}  // namespace crewpair
