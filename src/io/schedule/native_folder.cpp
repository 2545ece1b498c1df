#include "io/schedule/native_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/atomic_file.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

std::string format_flights(const Instance& instance, const std::vector<CsvColumn>& further) {
    const auto& legs = instance.legs;
    const bool has_fleets = instance.fleet_names != std::vector<std::string>{""};
    const auto some_leg = [&](const auto& is_so) { return std::any_of(legs.begin(), legs.end(), is_so); };
    const bool has_marks = some_leg([](const Leg& leg) { return leg.cover != Cover::required; });
    const bool has_pilots = some_leg([](const Leg& leg) { return leg.pilots != Leg().pilots; });
    const bool has_facilities = some_leg([](const Leg& leg) { return leg.rest_facility != 0; });
    std::string text = fmt::format("id,origin,destination,departure,arrival,tail{}{}{}{}", has_fleets ? ",fleet" : "",
                                   has_marks ? ",deadhead_only,optional" : "", has_pilots ? ",pilots" : "",
                                   has_facilities ? ",rest_facility" : "");
    const AddedColumns added(text, further);
    text += fmt::format("{}\n", added.headers());
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = legs[id];
        text += fmt::format(
            "{},{},{},{},{},{}", csv_cell(instance.leg_names[id]), csv_cell(instance.airport_names[leg.origin]),
            csv_cell(instance.airport_names[leg.destination]), format_timestamp(leg.departure, leg.departure_offset),
            format_timestamp(leg.arrival, leg.arrival_offset),
            leg.tail == unknown_tail ? "" : csv_cell(instance.tail_names[leg.tail]));
        if (has_fleets) text += fmt::format(",{}", csv_cell(instance.fleet_names[leg.fleet]));
        if (has_marks)
            text += fmt::format(",{:d},{:d}", leg.cover == Cover::deadhead_only, leg.cover == Cover::optional);
        if (has_pilots) text += fmt::format(",{:d}", leg.pilots);
        if (has_facilities) text += leg.rest_facility == 0 ? "," : fmt::format(",{:d}", leg.rest_facility);
        text += fmt::format("{}\n", added.cells(id));
    }
    return text;
}

std::string format_bases(const Instance& instance, const std::vector<std::string>& fleets) {
    const auto& bases = instance.bases;
    const auto hours = [](double minutes) {
        return std::isfinite(minutes) ? fmt::format("{}", minutes / minutes_per_hour) : "";
    };
    const bool has_minimum =
        std::any_of(bases.begin(), bases.end(), [](const Base& base) { return base.credit_minimum > 0; });
    const bool has_fleets =
        std::any_of(fleets.begin(), fleets.end(), [](const std::string& fleet) { return !fleet.empty(); });
    std::string text = fmt::format("base{},credit_limit_hours{}\n", has_fleets ? ",fleet" : "",
                                   has_minimum ? ",credit_minimum_hours" : "");
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        text += fmt::format("{}{},{}{}{}\n", csv_cell(instance.base_name(base)),
                            has_fleets ? fmt::format(",{}", csv_cell(fleets[base])) : "",
                            hours(bases[base].credit_limit), has_minimum ? "," : "", hours(bases[base].credit_minimum));
    }
    return text;
}

}  // namespace

std::span<const CsvField> base_fields() {
    static constexpr auto fields = std::to_array<CsvField>({
        {"base", "bases crewbase domicile airport station basecode"},
        {"credit_limit_hours", "creditlimith limithours maxcredithours creditmaxhours maxhours"},
        {"credit_minimum_hours", "creditminhours mincredithours minimumhours minhours"},
    });
    return fields;
}

void read_bases(const std::filesystem::path& file, const Reading& reading, InstanceBuilder& builder) {
    const CsvTable table(file, reading, base_fields());
    const std::size_t base = table.column("base");
    const auto limit = table.find_column("credit_limit_hours");
    const auto minimum = table.find_column("credit_minimum_hours");
    // It is none of the table's fields, as --columns fleet=NAME speaks of the flights.
    const auto fleet = table.find_column("fleet");
    // A misspelt optional column would silently lift every limit.
    for (std::size_t column = 0; column < table.header().cells.size() && !limit; ++column) {
        const std::string name = simplify(table.header().cells[column]);
        if (column == minimum || (name.find("limit") == std::string::npos && name.find("credit") == std::string::npos))
            continue;
        table.fail(table.header(),
                   fmt::format("unknown column '{0}'; if it has hours, give --columns \"credit_limit_hours={0}\"",
                               table.header().cells[column]));
    }
    table.for_each_row([&](const CsvRow& row) {
        const auto hours = [&](std::optional<std::size_t> column, double otherwise) {
            const std::string cell = column ? to_lower(row.cells[*column]) : "";
            const bool is_none = cell.empty() || cell == "inf" || cell == "none" || cell == "n/a" || cell == "-";
            return is_none ? otherwise : table.amount(row, column.value_or(0));
        };
        builder.add_base({file, row.line}, table.text(row, base), hours(limit, infinity), hours(minimum, 0),
                         fleet ? row.cells[*fleet] : "");
    });
    if (!builder.has_bases()) table.fail(table.header(), "no bases follow the header");
}

void write_native_folder(const std::filesystem::path& folder, const NativeSchedule& schedule) {
    const std::string flights = format_flights(schedule.instance, schedule.flight_columns);
    const std::string bases = format_bases(schedule.instance, schedule.base_fleets);
    std::vector<FileContent> files{{folder / "flights.csv", flights}, {folder / "bases.csv", bases}};
    if (!schedule.airports.empty()) files.push_back({folder / "airports.csv", schedule.airports});
    replace_files(files);
}

}  // namespace crewpair
