#pragma once

#include <span>

#include "io/schedule/instance_builder.hpp"
#include "io/schedule/time_zones.hpp"
#include "io/text/csv.hpp"

namespace crewpair {

/// The columns of a table of flights: a flights.csv, an export under other headers, or a BTS on-time file.
[[nodiscard]] std::span<const CsvField> flight_fields();

/// `zones` is null if there is no airports.csv. Throws InputError.
void read_flight_table(const CsvTable& table, const Reading& reading, const TimeZones* zones, InstanceBuilder& builder);

}  // namespace crewpair
