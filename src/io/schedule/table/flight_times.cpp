#include "io/schedule/table/flight_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr int most_days_shifted = 7;

}  // namespace

FlightTimes::FlightTimes(const CsvTable& table, const Layout& layout, const Selection& selection,
                         const AirportTable* zones)
    : table_(table),
      layout_(layout),
      zones_(zones),
      reading_(layout.settings.reading),
      departure_(find_columns(LegEnd::departure)),
      arrival_(find_columns(LegEnd::arrival)),
      duration_(layout.find("duration")),
      dates_(table, date_columns(), reading_.date_order, reading_.time_numbers),
      partial_dates_(selection),
      fixed_(reading_.time_zone ? parse_fixed_clock(*reading_.time_zone) : std::nullopt) {
    // A header such as "STD (UTC)" beside a plain "STA" speaks for both.
    if (!arrival_.basis) arrival_.basis = departure_.basis;
    if (!departure_.basis) departure_.basis = arrival_.basis;
    if (zones == nullptr && simplify(table.header().cells[departure_.time.value_or(0)]) == "crsdeptime" &&
        departure_.basis != TimeBasis::utc && !fixed_ && !departure_.offset && !departure_.offset_minutes &&
        !departure_.in_utc) {
        table.fail(table.header(), "a BTS file has local times; give --airports with a table of airport and time_zone");
    }
}

FlightTimes::Columns FlightTimes::find_columns(LegEnd end) const {
    const auto find = [&](const char* suffix) { return layout_.find(field_of(end, suffix)); };
    Columns columns{find("_date"),   layout_.time_of(end),    find("_minute"), find("_am_pm"),
                    find("_offset"), find("_offset_minutes"), find("_in_utc"), reading_.time_basis};
    if (columns.time && columns.date) {
        const auto of_time = clock_in_header(table_.header().cells[*columns.time]);
        const auto of_date = clock_in_header(table_.header().cells[*columns.date]);
        columns.has_date_on_other_clock = of_time && of_date && of_time != of_date;
    }
    for (const auto& column : {columns.time, columns.date}) {
        if (columns.time && column && !columns.basis && !reading_.time_zone)
            columns.basis = clock_in_header(table_.header().cells[*column]);
    }
    return columns;
}

Minutes FlightTimes::block_time(const CsvRow& row) const {
    if (!duration_) return 0;
    std::string cell = row.cells[*duration_];
    if (const auto span = parse_span(cell)) return *span;
    std::ranges::replace(cell, ',', '.');
    if (reading_.time_numbers == TimeNumbers::hours_and_minutes && !arrival_.time &&
        cell.find('.') != std::string::npos && !layout_.find("duration_hours")) {
        if (const auto span = parse_number_as_time(cell, TimeNumbers::hours_and_minutes)) return span->time.value_or(0);
    }
    const double number = std::clamp(parse_number(cell).value_or(0), 0.0, 1e6);
    const std::string header = simplify(table_.header().cells[*duration_]);
    if (layout_.find("duration_hours") || header.ends_with("hours") || header.ends_with("hrs"))
        return static_cast<Minutes>(std::lround(number * minutes_per_hour));
    constexpr std::size_t longer_than_hours = 6;
    if (number > 0 && number < 1 && (cell.size() > longer_than_hours || dates_.has_day_fractions()))
        return static_cast<Minutes>(std::lround(number * minutes_per_day));
    // 1.5 is no number of minutes, but it may be hours in two ways.
    constexpr double most_hours = 24;
    return number < most_hours && number != std::floor(number) ? Minutes(0) : static_cast<Minutes>(number);
}

std::string FlightTimes::description() const {
    if (fixed_) return fmt::format("times are on the clock {}", reading_.time_zone.value_or(""));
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

int FlightTimes::complete(const CsvRow& row, const WrittenTime::Date& date) {
    const char* lacking = date.month == 0 ? "the month and the year" : "the year";
    if (!partial_dates_.has_period())
        throw FatalInputError(table_.file(), row.line,
                              fmt::format("the dates lack {}; give --from and --to, which settle that", lacking));
    const auto day = partial_dates_.day_of(date, dates_.order_for(row, date));
    if (!day)
        table_.fail(row, fmt::format("the date lacks {}, and --from and --to hold it twice, or there is no such date",
                                     lacking));
    return day.value_or(0);
}

std::optional<int> FlightTimes::day_in_parts(const CsvRow& row) {
    if (!day_) return std::nullopt;
    const auto part = [&](std::optional<std::size_t> column, double least, double most) {
        if (!column) return 0;
        const auto name =
            column == month_ && !is_digits(row.cells[*column]) ? month_in(row.cells[*column]) : std::nullopt;
        const double value = name ? *name : table_.amount(row, *column);
        if (value < least || value > most)
            table_.fail(row, fmt::format("{} is no {}", value, table_.header().cells[*column]));
        return static_cast<int>(value);
    };
    const WrittenTime::Date date{part(year_, 1970, 2999), part(month_, 1, 12), part(day_, 1, 31)};
    return year_ && month_ ? dates_.days(row, date) : complete(row, date);
}

int FlightTimes::day_in_cell(const CsvRow& row, std::size_t column) {
    const std::string& cell = row.cells[column];
    if (const auto known = days_of_cells_.find(cell); known != days_of_cells_.end()) return known->second;
    auto partial = any_date_in(cell) ? std::nullopt : parse_date_without_year(cell);
    if (partial) partial->year = 0;
    const int day = partial
                        ? complete(row, *partial)
                        : dates_.days(row, dates_.read(row, column, TimeCell::date).date.value_or(WrittenTime::Date()));
    return days_of_cells_[cell] = day;
}

const NamedClock* FlightTimes::clock_called(const CsvRow& row, std::string_view text) {
    if (text.empty()) return nullptr;
    auto known = named_clocks_.find(std::string(text));
    if (known == named_clocks_.end()) {
        const auto clock = parse_clock(text);
        if (!clock)
            table_.fail(row,
                        fmt::format("'{}' is no UTC offset or zone, such as +02:00 or Europe/Oslo", shorten(text)));
        known = named_clocks_.emplace(text, clock.value_or(NamedClock())).first;
    }
    return &known->second;
}

FlightTimes::Clock FlightTimes::read_clock(const CsvRow& row, const Columns& columns, std::optional<int> day,
                                           const std::string& airport) {
    const bool has_date_cell = !day && columns.date && !row.cells[*columns.date].empty();
    const bool is_split = departure_.date || day_ || layout_.is_timetable;
    const std::string& cell = table_.text(row, columns.time.value_or(0));
    auto [text, mark, day_shift] = split_off_clock(cell);
    // Any other word is reported with its cell.
    if (!mark.empty() && !named_clocks_.contains(std::string(mark)) && !parse_clock(mark))
        std::tie(text, mark, day_shift) = std::tuple(std::string_view(cell), "", "");
    std::string whole;
    if (columns.minute || columns.am_pm || !day_shift.empty()) {
        whole = text;
        if (columns.minute) whole += fmt::format(":{:0>2}", table_.text(row, *columns.minute));
        if (columns.am_pm) whole += " " + table_.text(row, *columns.am_pm);
        text = whole.append(day_shift);
    }
    WrittenTime written = dates_.read_text(row, text, is_split ? TimeCell::time : TimeCell::date_and_time);
    // A workbook has the first of January 1900 as one day.
    if (layout_.settings.dates_in_times == false && std::exchange(written.has_day_shift, false))
        written.time = written.time.value_or(0) % minutes_per_day;
    if (written.date && layout_.settings.dates_in_times != false) {
        day = dates_.days(row, *written.date);
    } else if (has_date_cell) {
        day = day_in_cell(row, *columns.date);
    }
    if (written.has_day_shift && day && &columns == &arrival_)
        table_.fail(row, "the arrival has both a date and a shift of days");
    if (day && day_shift_ && &columns == &departure_ && !row.cells[*day_shift_].empty()) {
        const auto shift = parse_number(row.cells[*day_shift_]);
        if (!shift || std::abs(*shift) > most_days_shifted)
            table_.fail(row, fmt::format("'{}' is no number of days", shorten(row.cells[*day_shift_])));
        *day += static_cast<int>(shift.value_or(0));
    }
    Clock clock{day.value_or(0) * minutes_per_day + written.time.value_or(0), day, written.has_day_shift,
                written.offset};
    if (clock.is_bare() && columns.basis == TimeBasis::utc) clock.offset = 0;
    if (clock.is_bare() && fixed_) {
        clock.offset = fixed_->offset;
        clock.zone = fixed_->zone ? &*fixed_->zone : nullptr;
    }
    if (const NamedClock* named = clock_called(row, mark); named != nullptr && clock.is_bare() && !reading_.time_basis)
        apply_mark(row, *named, airport, clock);
    if (columns.offset || columns.offset_minutes || columns.in_utc) apply_columns(row, columns, airport, clock);
    if (has_date_cell && !written.date && columns.has_date_on_other_clock)
        move_to_date(row, airport, columns.basis == TimeBasis::utc, clock);
    return clock;
}

void FlightTimes::move_to_date(const CsvRow& row, const std::string& airport, bool is_in_utc, Clock& clock) const {
    if (zone_of(airport) == nullptr)
        throw FatalInputError(
            table_.file(), row.line,
            "a date and a time on different clocks need --airports, with a table of airport and time_zone");
    const Minutes offset = zone_of(airport)->offset_at(clock.time);
    const Minutes on_other_clock = is_in_utc ? clock.time + offset : clock.time - offset;
    const int days = clock.day.value_or(0) - on_other_clock / minutes_per_day;
    clock.time += days * minutes_per_day;
    clock.day = clock.day.value_or(0) + days;
}

void FlightTimes::apply_mark(const CsvRow& row, const NamedClock& mark, const std::string& airport, Clock& clock) {
    const TimeZone* own = zone_of(airport);
    if (mark.zone) clock.zone = &*mark.zone;
    if (mark.zone || (own != nullptr && mark.is_local())) return;
    if (own == nullptr) {
        if (!mark.offset)
            throw FatalInputError(table_.file(), row.line,
                                  "times that are marked as local, or with an abbreviation of several zones, need "
                                  "--airports, with a table of airport and time_zone");
        clock.offset = mark.offset;
        return;
    }
    // An arrival may not have its day yet, and the clocks may change in the night.
    for (const int days : {0, 1, -1}) {
        const Minutes instant =
            own->to_utc(clock.time + (days + (clock.day ? 0 : departure_day_)) * minutes_per_day).earlier;
        const std::string abbreviation = own->abbreviation_at(instant);
        const bool is_generic = mark.abbreviation.size() == 2 && abbreviation.front() == mark.abbreviation.front();
        if (own->offset_at(instant) == mark.offset) clock.offset = mark.offset;
        if (clock.offset || is_generic || abbreviation == mark.abbreviation) return;
    }
    // Many write EST all the year round.
    const Minutes instant = clock.time + (clock.day ? 0 : departure_day_) * minutes_per_day;
    if (!mark.offset ||
        (!mark.abbreviation.empty() && own->abbreviation_at(instant).front() == mark.abbreviation.front() &&
         std::abs(own->offset_at(instant) - *mark.offset) == minutes_per_hour)) {
        table_.fail(row, fmt::format("{} is not the clock of {} on that day, which is {}; give --times local to pass "
                                     "over such marks, or --times ZONE if all times are on one clock",
                                     mark.abbreviation, shorten(airport), own->abbreviation_at(instant)));
    }
    clock.offset = mark.offset;
}

void FlightTimes::apply_columns(const CsvRow& row, const Columns& columns, const std::string& airport, Clock& clock) {
    NamedClock by_number;
    const NamedClock* named = columns.offset ? clock_called(row, row.cells[*columns.offset]) : &by_number;
    if (columns.offset_minutes) {
        by_number.offset = parse_offset(table_.text(row, *columns.offset_minutes), true);
        if (!by_number.offset)
            table_.fail(row,
                        fmt::format("'{}' is no UTC offset in minutes", shorten(row.cells[*columns.offset_minutes])));
    } else if (columns.in_utc && !columns.offset) {
        by_number.offset = offset_between(clock, dates_.read(row, *columns.in_utc, TimeCell::time), row);
    }
    if (named == nullptr) return;
    if (!clock.is_bare()) {
        clock.local = *named;
        return;
    }
    if (named->zone || !named->abbreviation.empty() || named->is_local())
        return apply_mark(row, *named, airport, clock);
    const TimeZone* own = zone_of(airport);
    const Minutes instant = clock.time + (clock.day ? 0 : departure_day_) * minutes_per_day - named->offset.value_or(0);
    constexpr Minutes half_year = 182 * minutes_per_day;
    // Lists of airports give the offset of the winter for the whole year.
    const auto is_winters = [&] {
        const bool is_word = columns.offset && is_one_of(row.cells[*columns.offset], {"utc", "gmt", "z", "zulu"});
        return !is_word && own->offset_at(instant + half_year) == named->offset &&
               std::ranges::all_of(std::array{-1, 1}, [&](int days) {
                   return own->offset_at(instant + days * minutes_per_day) ==
                          named->offset.value_or(0) + minutes_per_hour;
               });
    };
    if (own == nullptr || !is_winters()) {
        clock.offset = named->offset;
    } else if (!std::exchange(has_warned_of_offsets_, true)) {
        reading_.warn(fmt::format("{}:{}: the offset of {} leaves out its summer time, so its zone is followed",
                                  table_.file().string(), row.line, shorten(airport)));
    }
}

/// Without both dates, an offset of +13 hours cannot be told from one of -11.
Minutes FlightTimes::offset_between(const Clock& local, const WrittenTime& in_utc, const CsvRow& row) {
    const Minutes ahead = local.time - in_utc.time.value_or(0);
    if (local.day && in_utc.date && layout_.settings.dates_in_times != false)
        return ahead - dates_.days(row, *in_utc.date) * minutes_per_day;
    constexpr Minutes most_ahead = 13 * minutes_per_hour;
    return most_ahead - ((most_ahead - ahead) % minutes_per_day + minutes_per_day) % minutes_per_day;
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
    has_bare_times_ = has_bare_times_ || clock.is_bare();
    if (clock.is_bare() && zones_ == nullptr &&
        (reading_.time_basis == TimeBasis::local || departure_.basis != arrival_.basis))
        throw FatalInputError(table_.file(), row.line,
                              "local times need --airports, with a table of airport and time_zone");
    if (zones_ != nullptr) {
        if (!clock.is_bare() || zones_->zone_of(airport) != nullptr) return;
        if (zones_->has_only_further_columns()) {
            throw FatalInputError(zones_->file(), zones_->table().header().line,
                                  "the header has no column 'time_zone'; if it has another name, give --columns "
                                  "time_zone=NAME");
        }
        table_.fail(row, fmt::format("'{}' has no time zone in {}", shorten(airport), zones_->file().string()));
    }
    if (times_have_offsets_ == clock.is_bare()) {
        throw FatalInputError(
            table_.file(), row.line,
            fmt::format("a time has {} UTC offset, unlike those before it; give one for all or for none, or "
                        "give --airports for local times",
                        clock.is_bare() ? "no" : "a"));
    }
    times_have_offsets_ = !clock.is_bare();
}

TimeZone::Instants FlightTimes::readings_of(const Clock& clock, const std::string& airport) const {
    if (clock.zone != nullptr) return clock.zone->to_utc(clock.time);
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
    const TimeZone* zone = zone_of(airport);
    if (zone == nullptr && clock.local.offset) return *clock.local.offset;
    if (zone == nullptr) zone = clock.local.zone ? &*clock.local.zone : clock.zone;
    return zone != nullptr ? zone->offset_at(instant) : clock.offset.value_or(0);
}

void FlightTimes::read(const CsvRow& row, std::optional<int> day, Flight& flight) {
    const Clock leaves = read_clock(row, departure_, day ? day : day_in_parts(row), flight.origin);
    if (!leaves.day)
        table_.fail(
            row, departure_.date
                     ? fmt::format("the departure has no date; if an empty cell stands for the one above it, give "
                                   "--fill-down \"{}\"",
                                   layout_.labels[*departure_.date])
                     : "the departure has no date; if its column has another name, give --columns departure_date=NAME");
    check_clock(row, leaves, flight.origin);
    departure_day_ = leaves.day.value_or(0);
    // A block time settles a time at a clock change. It is no more than a hint, as its unit is not certain.
    const bool has_arrival = arrival_.time.has_value();
    const Minutes duration = block_time(row);
    Clock arrives = has_arrival ? read_clock(row, arrival_, std::nullopt, flight.destination) : leaves;
    if (!has_arrival && (arrival_.offset || arrival_.offset_minutes))
        apply_columns(row, arrival_, flight.destination, arrives);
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
    if (has_arrival && duration > 0) evidence_.note(row.line, flight, duration, leaves.is_bare() && arrives.is_bare());
}

}  // namespace crewpair
