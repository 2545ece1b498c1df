#include "io/schedule/table/flight_rows.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/schedule/ssim_records.hpp"
#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/flight_times.hpp"
#include "io/schedule/table/listed_flights.hpp"
#include "io/schedule/table/timetable.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

/// Of a type such as "B738 (LN-QKB)".
void split_off_tail(Flight& flight) {
    const std::size_t open = flight.fleet.rfind(" (");
    const std::string inner =
        open == std::string::npos ? "" : flight.fleet.substr(open + 2, flight.fleet.size() - open - 3);
    if (!is_registration(inner) && !(inner.size() > 3 && inner.starts_with('N') && is_digits(inner.substr(1, 1))))
        return;
    flight.tail = inner;
    flight.fleet.resize(open);
}

class FlightRows {
public:
    FlightRows(const CsvTable& table, const Layout& layout, const Selection& selection)
        : table_(table), layout_(layout), airports_(table, layout), is_for_carriers_(!selection.carriers.empty()) {}

    /// Whether the ids that it reads are mere numbers.
    [[nodiscard]] bool needs_dates() const {
        return layout_.is_timetable || (!id_ && (!number_ || layout_.numbers_repeat));
    }

    [[nodiscard]] ListedFlight read(const CsvRow& row, std::optional<int> day, FlightTimes& times) const {
        auto [origin, destination] = airports_.read(row);
        ListedFlight listed{{"", std::move(origin), std::move(destination), 0, 0, cell(row, tail_), cell(row, fleet_)},
                            row.line};
        Flight& flight = listed.flight;
        if (id_ || number_) flight.id = id_ ? table_.text(row, *id_) : number(row);
        times.read(row, day, flight);
        if (flight.id.empty()) {
            const std::string local = format_timestamp(flight.departure + flight.departure_offset);
            flight.id = fmt::format("{}{}{}{}{}", cell(row, carrier_), local.substr(11, 2), local.substr(14, 2),
                                    flight.destination, flight.tail);
        }
        if (stands_for_nothing(flight.tail) || (layout_.is_bts && is_one_of(flight.tail, {"0", "000000"})))
            flight.tail.clear();
        if (!layout_.is_native && !tail_ && flight.fleet.ends_with(')')) split_off_tail(flight);
        if (is_marked(row, optional_)) flight.cover = Cover::optional;
        if (is_marked(row, deadhead_only_)) flight.cover = Cover::deadhead_only;
        if (pilots_) flight.pilots = read_crew_cell(table_, row, *pilots_, "pilots", flight.pilots);
        if (rest_facility_)
            flight.rest_facility = read_crew_cell(table_, row, *rest_facility_, "rest_facility", flight.rest_facility);
        read_listing(row, listed);
        return listed;
    }

private:
    static const std::string& cell(const CsvRow& row, std::optional<std::size_t> column) {
        static const std::string none;
        return column ? row.cells[*column] : none;
    }

    [[nodiscard]] std::string number(const CsvRow& row) const {
        const std::string& number = table_.text(row, number_.value_or(0));
        return is_digits(number) ? cell(row, carrier_) + number : number;
    }

    [[nodiscard]] bool is_marked(const CsvRow& row, std::optional<std::size_t> column) const {
        const auto mark = column ? yes_or_no(row.cells[*column]) : false;
        if (!mark)
            table_.fail(row, fmt::format("'{}' must be yes or no, not '{}'", table_.header().cells[column.value_or(0)],
                                         shorten(cell(row, column))));
        return mark.value_or(false);
    }

    void read_listing(const CsvRow& row, ListedFlight& listed) const {
        listed.number = cell(row, number_ ? number_ : layout_.is_timetable ? id_ : std::nullopt);
        // F12 need be no flight of the airline F1.
        std::string_view in_number = carrier_in_flight(listed.number);
        if (!is_for_carriers_ && !carrier_ && in_number.find_first_of("0123456789") != std::string_view::npos)
            in_number = {};
        const auto first_of = [](std::initializer_list<std::string_view> names) {
            return std::string(
                *std::find_if(names.begin(), names.end() - 1, [](std::string_view name) { return !name.empty(); }));
        };
        const std::string& carrier = cell(row, carrier_);
        const std::string_view flown_by =
            operator_ && !stands_for_nothing(cell(row, operator_)) ? std::string_view(cell(row, operator_)) : "";
        listed.marketed_by =
            first_of({cell(row, marketer_), carrier.empty() || is_carrier_code(carrier) ? in_number : "", carrier});
        listed.operated_by = first_of({flown_by, carrier, listed.marketed_by});
        listed.is_code_share =
            is_marked(row, code_share_) || (!listed.marketed_by.empty() && listed.marketed_by != listed.operated_by);
        const std::string& stops = cell(row, stops_);
        const std::string& via = cell(row, via_);
        listed.has_stops =
            (!stops.empty() && stops[0] > '0' && stops[0] <= '9') ||
            (via_ && !stands_for_nothing(via) && !is_one_of(simplify(via), {"", "0", "nonstop", "direct", "no", "n"}));
    }

    const CsvTable& table_;
    const Layout& layout_;
    AirportColumns airports_;
    bool is_for_carriers_;
    std::optional<std::size_t> id_ = layout_.find("id");
    std::optional<std::size_t> number_ = layout_.find("flight");
    std::optional<std::size_t> carrier_ = layout_.find("carrier");
    std::optional<std::size_t> marketer_ = layout_.find("marketing_carrier");
    std::optional<std::size_t> operator_ = layout_.find("operated_by");
    std::optional<std::size_t> code_share_ = layout_.find("code_share");
    std::optional<std::size_t> stops_ = layout_.find("stops");
    std::optional<std::size_t> via_ = layout_.find("via");
    std::optional<std::size_t> tail_ = layout_.find("tail");
    std::optional<std::size_t> fleet_ = layout_.find("fleet");
    std::optional<std::size_t> deadhead_only_ = layout_.find("deadhead_only");
    std::optional<std::size_t> optional_ = layout_.find("optional");
    std::optional<std::size_t> pilots_ = layout_.find("pilots");
    std::optional<std::size_t> rest_facility_ = layout_.find("rest_facility");
};

std::string advice_on_ids(const Layout& layout) {
    if (const auto ids = layout.find("id"); ids && !layout.is_timetable)
        return fmt::format(". If the column has flight numbers, give --columns \"flight={}\"", layout.labels[*ids]);
    const auto numbers = layout.find("id") ? layout.find("id") : layout.find("flight");
    return fmt::format(
        ". The rows leave together, as two versions of a flight do, or a through flight and its first leg; take one "
        "out{}",
        numbers ? fmt::format(", or give --ignore-columns \"{}\" if both fly", layout.labels[*numbers])
                : ", or give --columns id=HEADER if both fly");
}

/// Hands a table's flights to the builder. Those of an export wait for each other, as some list a movement again.
class FlightIntake {
public:
    FlightIntake(const CsvTable& table, const Layout& layout, bool needs_dates, InstanceBuilder& builder)
        : table_(table), layout_(layout), needs_dates_(needs_dates), builder_(builder) {
        if (!layout.is_native) builder.advise_on_repeated_ids(advice_on_ids(layout));
    }

    void take(ListedFlight listed) {
        has_carriers_ = has_carriers_ || !listed.operated_by.empty();
        const int day = (listed.flight.departure + listed.flight.departure_offset) / minutes_per_day;
        const Selection& selection = builder_.selection();
        const bool is_near = selection.keeps(day - 1) || selection.keeps(day) || selection.keeps(day + 1);
        if (layout_.is_native || !is_near) return add(listed);
        if (selection.keeps(day)) check_flight({table_.file(), listed.line}, listed.flight);
        if (waiting_.size() > 2 * limits::legs)
            throw FatalInputError(table_.file(), listed.line, fmt::format("more than {} legs", limits::legs));
        waiting_.push_back(std::move(listed));
    }

    void finish() {
        if (!builder_.selection().carriers.empty() && !has_carriers_) (void)table_.column("carrier");
        const auto stops = layout_.find("stops") ? layout_.find("stops") : layout_.find("via");
        drop_second_listings(waiting_, table_.file(), stops ? layout_.labels[*stops] : "", builder_);
        ErrorList errors;
        // A row is reported once, and not for each of its days.
        for (int failed = 0; !waiting_.empty(); waiting_.pop_front()) {
            ListedFlight& listed = waiting_.front();
            if (listed.is_dropped || failed == listed.line) continue;
            errors.attempt([&] {
                failed = listed.line;
                add(listed);
                failed = 0;
            });
        }
        errors.throw_if_any();
    }

private:
    void add(ListedFlight& listed) {
        const Place place{table_.file(), listed.line};
        const bool is_surface =
            !layout_.is_native && !listed.flight.fleet.empty() && is_surface_vehicle(listed.flight.fleet);
        if (is_surface) listed.flight.cover = Cover::deadhead_only;
        const std::size_t before = builder_.flights().size();
        if (needs_dates_) {
            builder_.add_numbered_flight(place, std::move(listed.flight), listed.operated_by);
        } else {
            builder_.add_flight(place, std::move(listed.flight), listed.operated_by);
        }
        if (is_surface && builder_.flights().size() > before) ++builder_.notes.deadheaded["trains and buses"];
    }

    const CsvTable& table_;
    const Layout& layout_;
    bool needs_dates_;
    InstanceBuilder& builder_;
    std::deque<ListedFlight> waiting_;
    bool has_carriers_ = false;
};

}  // namespace

AirportColumns::AirportColumns(const CsvTable& table, const Layout& layout)
    : table_(table),
      route_(layout.find("route")),
      origin_(layout.find("origin").value_or(0)),
      destination_(layout.find("destination").value_or(0)),
      takes_codes_(layout.settings.airport_codes == true) {}

std::pair<std::string, std::string> AirportColumns::read(const CsvRow& row) const {
    const auto airport = [&](std::size_t column) {
        const std::string& cell = table_.text(row, column);
        return takes_codes_ ? std::string(code_beside_name(cell).value_or(cell)) : cell;
    };
    if (!route_) return {airport(origin_), airport(destination_)};
    const auto ends = ends_of_route(table_.text(row, *route_));
    if (!ends)
        table_.fail(row,
                    fmt::format("'{}' is not a route of two airports, such as YOW-YHZ", shorten(row.cells[*route_])));
    return *ends;
}

int read_crew_cell(const CsvTable& table, const CsvRow& row, std::size_t column, std::string_view field,
                   int otherwise) {
    if (row.cells[column].empty()) return otherwise;
    const auto [least, most] = field == "pilots" ? std::pair(2, 4) : std::pair(1, 3);
    const double value = parse_number(row.cells[column]).value_or(0);
    if (value < least || value > most || value != std::floor(value)) {
        table.fail(row, fmt::format("'{}' must be a whole number from {} to {}, not '{}'", table.header().cells[column],
                                    least, most, shorten(row.cells[column])));
    }
    return static_cast<int>(value);
}

void apply_layout(const CsvTable& table, const Layout& layout, const AirportTable* zones, InstanceBuilder& builder) {
    const Selection& selection = builder.selection();
    std::optional<Timetable> timetable;
    if (layout.is_timetable) timetable.emplace(table, layout);
    const FlightRows rows(table, layout, selection);
    FlightTimes times(table, layout, selection, zones);
    FlightIntake intake(table, layout, rows.needs_dates(), builder);
    table.for_each_row([&](const CsvRow& row) {
        if (!timetable) return intake.take(rows.read(row, std::nullopt, times));
        for (const int day : timetable->days_of(row, selection)) intake.take(rows.read(row, day, times));
    });
    intake.finish();
    if (timetable && builder.flights().empty())
        table.fail(table.header(), "no flight operates in the period; check --from and --to");
    builder.require_flights({table.file(), table.header().line});
    times.check_against_block_times();
    if (times.has_assumed_clock())
        warn_of_lopsided_routes(table, layout.settings.reading, builder.flights(), zones != nullptr);
    if (timetable) builder.notes.remarks.push_back(timetable->description());
    builder.notes.remarks.push_back(times.description());
}

}  // namespace crewpair
