#pragma once

#include "io/schedule/table/survey.hpp"

namespace crewpair {

/// What becomes of the columns `pilots` and `rest_facility`, which in an export may mean something else.
enum class CrewColumns : std::uint8_t { ignored, kept_if_readable, needed };

/// What the reading of a table of flights asks of its caller.
struct TableCallbacks {
    /// The table of zones, or null. It is given a test of whether a list has any of the flights' airports.
    std::function<const AirportTable*(const std::function<bool(const AirportTable&)>&)> zones;
    /// Hears the text of a layout file, also if the table is then refused. It may be empty.
    std::function<void(const std::string&)> keep_layout;
};

/// Works out the table's layout, in which every column and every title is accounted for, and applies it. Throws
/// InputError.
void read_flight_table(CsvTable& table, LayoutSettings settings, const TableContext& context, CrewColumns crew_columns,
                       const TableCallbacks& callbacks, InstanceBuilder& builder);

}  // namespace crewpair
