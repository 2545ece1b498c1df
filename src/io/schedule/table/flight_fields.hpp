#pragma once

#include <array>
#include <span>
#include <string>

#include "io/text/csv.hpp"

namespace crewpair {

/// The columns of a table of flights: a flights.csv, an export under other headers, or a BTS on-time file.
[[nodiscard]] std::span<const CsvField> flight_fields();

/// One of a leg's two ends.
enum class LegEnd : std::uint8_t { departure, arrival };
inline constexpr std::array both_ends{LegEnd::departure, LegEnd::arrival};

/// Such as "departure" and "_date".
[[nodiscard]] inline std::string field_of(LegEnd end, std::string_view suffix = "") {
    return std::string(end == LegEnd::departure ? "departure" : "arrival").append(suffix);
}

[[nodiscard]] inline const char* airport_field_of(LegEnd end) {
    return end == LegEnd::departure ? "origin" : "destination";
}

inline constexpr std::array weekday_fields{"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday"};

}  // namespace crewpair
