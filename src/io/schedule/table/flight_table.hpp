#pragma once

#include <span>

#include "io/schedule/airport_table.hpp"
#include "io/schedule/instance_builder.hpp"
#include "io/text/csv.hpp"

namespace crewpair {

/// The columns of a table of flights: a flights.csv, an export under other headers, or a BTS on-time file.
[[nodiscard]] std::span<const CsvField> flight_fields();

/// What becomes of the columns `pilots` and `rest_facility`, which in an export may mean something else.
enum class CrewColumns : std::uint8_t { ignored, kept_if_readable, needed };

/// Whether any flight of the table has an airport of that list.
[[nodiscard]] bool shares_an_airport(const CsvTable& table, const AirportTable& airports);

/// `zones` is null if there is no airports.csv. Throws InputError.
void read_flight_table(CsvTable& table, const Reading& reading, const AirportTable* zones, CrewColumns crew_columns,
                       InstanceBuilder& builder);

}  // namespace crewpair
