#include "io/schedule/table/flight_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {

std::optional<std::size_t> FlightTimes::time_column(const CsvTable& table, const std::string& side) {
    const auto column = table.find_column(side);
    return column ? column : table.find_column(side + "_time");
}

FlightTimes::FlightTimes(const CsvTable& table, const Reading& reading, const AirportTable* zones)
    : table_(table),
      zones_(zones),
      reading_(reading),
      departure_(find_columns("departure")),
      arrival_(find_columns("arrival")),
      duration_(table.find_column("duration")),
      dates_(table, date_columns(), reading.date_order,
             table.find_column("crs_dep_time") ? std::optional(DateOrder::month_first) : std::nullopt) {
    if (!departure_.date && table.find_column("year") && table.find_column("month") && table.find_column("day")) {
        date_parts_ = {table.column("year"), table.column("month"), table.column("day")};
    }
    // A header such as "STD (UTC)" beside a plain "STA" speaks for both.
    if (!arrival_.basis) arrival_.basis = departure_.basis;
    if (!departure_.basis) departure_.basis = arrival_.basis;
    if (zones == nullptr && simplify(table.header().cells[departure_.time.value_or(0)]) == "crsdeptime" &&
        departure_.basis != TimeBasis::utc) {
        table.fail(table.header(), "a BTS file has local times; give --airports with a table of airport and time_zone");
    }
}

FlightTimes::Columns FlightTimes::find_columns(const std::string& side) const {
    Columns columns{table_.find_column(side + "_date"), time_column(table_, side), reading_.time_basis};
    const auto clock_of = [this](std::size_t column) { return clock_in_header(table_.header().cells[column]); };
    if (!columns.time) return columns;
    const auto own = clock_of(*columns.time);
    if (!columns.basis) columns.basis = own;
    if (!columns.date || clock_of(*columns.date) == own) return columns;
    if (const auto alike =
            table_.find_column(side + "_date", [&](std::size_t column) { return clock_of(column) == own; })) {
        columns.date = alike;
    } else if (own && clock_of(*columns.date)) {
        table_.fail(table_.header(),
                    fmt::format("'{}' and '{}' are on different clocks; name two that agree with --columns",
                                table_.header().cells[*columns.date], table_.header().cells[*columns.time]));
    } else if (!columns.basis) {
        columns.basis = clock_of(*columns.date);
    }
    return columns;
}

Minutes FlightTimes::block_time(const CsvRow& row) const {
    if (!duration_) return 0;
    std::string cell = row.cells[*duration_];
    if (const auto span = parse_span(cell)) return *span;
    std::ranges::replace(cell, ',', '.');
    const double number = std::clamp(parse_number(cell).value_or(0), 0.0, 1e6);
    const std::string header = simplify(table_.header().cells[*duration_]);
    if (header.ends_with("hours") || header.ends_with("hrs"))
        return static_cast<Minutes>(std::lround(number * minutes_per_hour));
    constexpr std::size_t longer_than_hours = 6;
    if (number > 0 && number < 1 && (cell.size() > longer_than_hours || dates_.has_day_fractions()))
        return static_cast<Minutes>(std::lround(number * minutes_per_day));
    // 1.5 is no number of minutes, but it may be hours in two ways.
    constexpr double most_hours = 24;
    return number < most_hours && number != std::floor(number) ? Minutes(0) : static_cast<Minutes>(number);
}

std::string FlightTimes::description() const {
    if (!has_bare_times_)
        return departure_.basis == TimeBasis::utc ? "times are in UTC" : "times have their own UTC offsets";
    if (zones_ == nullptr) return "times have no offsets or zones, so all airports share one clock";
    return fmt::format("times are local, by the zones in {}", zones_->file().filename().string());
}

std::vector<std::size_t> FlightTimes::date_columns() const {
    std::vector<std::size_t> columns;
    for (const auto& column : {departure_.date, departure_.time, arrival_.date, arrival_.time}) {
        if (column) columns.push_back(*column);
    }
    return columns;
}

std::optional<int> FlightTimes::day_in_parts(const CsvRow& row) {
    if (date_parts_.empty()) return std::nullopt;
    const auto part = [&](int i, double least, double most) {
        const double value = table_.amount(row, date_parts_[i]);
        if (value < least || value > most)
            table_.fail(row, fmt::format("{} is no {}", value, table_.header().cells[date_parts_[i]]));
        return static_cast<int>(value);
    };
    return dates_.days(row, {part(0, 1970, 2999), part(1, 1, 12), part(2, 1, 31)});
}

FlightTimes::Clock FlightTimes::read_clock(const CsvRow& row, const Columns& columns, std::optional<int> day) {
    const bool has_date_cell = !day && columns.date && !row.cells[*columns.date].empty();
    const bool is_split = day || departure_.date || !date_parts_.empty() || (&columns == &arrival_ && is_timetable_);
    const WrittenTime written =
        dates_.read(row, columns.time.value_or(0), is_split ? TimeCell::time : TimeCell::date_and_time);
    if (written.date) {
        day = dates_.days(row, *written.date);
    } else if (has_date_cell) {
        day = dates_.days(row, dates_.read(row, *columns.date, TimeCell::date).date.value_or(WrittenTime::Date()));
    }
    if (written.has_day_shift && day && &columns == &arrival_)
        table_.fail(row, "the arrival has both a date and a shift of days");
    return {day.value_or(0) * minutes_per_day + written.time.value_or(0), day, written.has_day_shift,
            !written.offset && columns.basis == TimeBasis::utc ? 0 : written.offset};
}

/// Without a shift of days it is the first such time after the departure, which across the date line may be on the day
/// before.
void FlightTimes::date_arrival(const Clock& leaves, Clock& arrives, const Flight& flight) const {
    arrives.time += (leaves.day.value_or(0) - (arrives.has_day_shift ? 0 : 2)) * minutes_per_day;
    const Minutes departure = readings_of(leaves, flight.origin).earlier;
    while (!arrives.has_day_shift && readings_of(arrives, flight.destination).later <= departure)
        arrives.time += minutes_per_day;
}

void FlightTimes::check_clock(const CsvRow& row, const Clock& clock, const std::string& airport) {
    has_bare_times_ = has_bare_times_ || !clock.offset;
    if (!clock.offset && zones_ == nullptr &&
        (reading_.time_basis == TimeBasis::local || departure_.basis != arrival_.basis))
        throw FatalInputError(table_.file(), row.line,
                              "local times need --airports, with a table of airport and time_zone");
    if (zones_ != nullptr) {
        if (clock.offset || zones_->zone_of(airport) != nullptr) return;
        if (zones_->has_only_further_columns()) {
            throw FatalInputError(zones_->file(), zones_->table().header().line,
                                  "the header has no column 'time_zone'; if it has another name, give --columns "
                                  "time_zone=NAME");
        }
        table_.fail(row, fmt::format("'{}' has no time zone in {}", shorten(airport), zones_->file().string()));
    }
    if (times_have_offsets_.value_or(clock.offset.has_value()) != clock.offset.has_value()) {
        throw FatalInputError(
            table_.file(), row.line,
            fmt::format("a time has {} UTC offset, unlike those before it; give one for all or for none, or "
                        "give --airports for local times",
                        clock.offset ? "a" : "no"));
    }
    times_have_offsets_ = clock.offset.has_value();
}

TimeZone::Instants FlightTimes::readings_of(const Clock& clock, const std::string& airport) const {
    if (zones_ != nullptr && !clock.offset) return zones_->zone_of(airport)->to_utc(clock.time);
    return {clock.time - clock.offset.value_or(0), clock.time - clock.offset.value_or(0)};
}

Minutes FlightTimes::to_instant(const CsvRow& row, const Clock& clock, const std::string& airport,
                                std::optional<Minutes> hint) {
    const auto [earlier, later, is_skipped] = readings_of(clock, airport);
    if (earlier == later) return earlier;
    if (hint == earlier || hint == later) return hint.value_or(earlier);
    if (reading_.later_at_clock_change) return *reading_.later_at_clock_change ? later : earlier;
    table_.fail(row,
                fmt::format("{} {} at {}, where the clocks change; give --clock-change earlier for {} or later for {}",
                            format_timestamp(clock.time).substr(0, 16), is_skipped ? "never occurs" : "occurs twice",
                            airport, format_timestamp(earlier), format_timestamp(later)));
}

Minutes FlightTimes::offset_at(const Clock& clock, const std::string& airport, Minutes instant) const {
    const TimeZone* zone = zones_ == nullptr ? nullptr : zones_->zone_of(airport);
    return zone != nullptr ? zone->offset_at(instant) : clock.offset.value_or(0);
}

void FlightTimes::read(const CsvRow& row, std::optional<int> day, Flight& flight) {
    is_timetable_ = day.has_value();
    const Clock leaves = read_clock(row, departure_, day ? day : day_in_parts(row));
    if (!leaves.day)
        table_.fail(row,
                    "the departure has no date; if its column has another name, give --columns departure_date=NAME");
    check_clock(row, leaves, flight.origin);
    // A block time settles a time at a clock change. It is no more than a hint, as its unit is not certain.
    const bool has_arrival = arrival_.time.has_value();
    const Minutes duration = block_time(row);
    Clock arrives = has_arrival ? read_clock(row, arrival_, std::nullopt) : leaves;
    check_clock(row, arrives, flight.destination);
    if (!has_arrival) {
        if (duration == 0)
            table_.fail(row, fmt::format("the duration must be a number of minutes or a span such as 01:40, not '{}'",
                                         shorten(row.cells[duration_.value_or(0)])));
        flight.departure = to_instant(row, leaves, flight.origin, std::nullopt);
        flight.arrival = flight.departure + duration;
    } else {
        if (!arrives.day) date_arrival(leaves, arrives, flight);
        const auto [earlier, later, is_skipped] = readings_of(arrives, flight.destination);
        const bool helps = duration > 0 && earlier == later;
        flight.departure =
            to_instant(row, leaves, flight.origin, helps ? std::optional(earlier - duration) : std::nullopt);
        const bool only_later_fits = earlier <= flight.departure;
        flight.arrival =
            to_instant(row, arrives, flight.destination, only_later_fits ? later : flight.departure + duration);
    }
    flight.departure_offset = offset_at(leaves, flight.origin, flight.departure);
    flight.arrival_offset = offset_at(arrives, flight.destination, flight.arrival);
    if (has_arrival && duration > 0) evidence_.note(row.line, flight, duration, !leaves.offset && !arrives.offset);
}

}  // namespace crewpair
