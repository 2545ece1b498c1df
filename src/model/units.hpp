#pragma once

#include <cstdint>
#include <limits>

namespace crewpair {

/// A duration, or an instant counted from 1970-01-01T00:00 UTC.
using Minutes = std::int32_t;
/// Money, in the currency of the cost coefficients.
using Cost = double;

using LegId = std::int32_t;      ///< Index into Instance::legs.
using AirportId = std::int32_t;  ///< Index into Instance::airport_names.
using BaseId = std::int32_t;     ///< Index into Instance::bases.
using TailId = std::int32_t;     ///< Index into Instance::tail_names.
using FleetId = std::int16_t;    ///< Index into Instance::fleet_names.

inline constexpr LegId no_leg = -1;
inline constexpr FleetId any_fleet = -1;
inline constexpr TailId unknown_tail = -1;
inline constexpr Minutes minutes_per_hour = 60;
inline constexpr Minutes minutes_per_day = 1440;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace crewpair
