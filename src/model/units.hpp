#pragma once

#include <cstdint>
#include <limits>

#include "model/tagged.hpp"

namespace crewpair {

/// A duration, or an instant counted from 1970-01-01T00:00 UTC.
using Minutes = Tagged<struct MinutesTag, std::int32_t>;
/// Money, in the currency of the cost coefficients.
using Cost = double;

using LegId = Tagged<struct LegTag, std::int32_t>;          ///< Index into Instance::legs.
using AirportId = Tagged<struct AirportTag, std::int32_t>;  ///< Index into Instance::airport_names.
using BaseId = Tagged<struct BaseTag, std::int32_t>;        ///< Index into Instance::bases.
using TailId = Tagged<struct TailTag, std::int32_t>;        ///< Index into Instance::tail_names.
using FleetId = Tagged<struct FleetTag, std::int16_t>;      ///< Index into Instance::fleet_names.

// Sums of times are times, and so are their multiples and their parts. All else gives a plain number.

template <class Type>
concept MinutesOrCount = std::same_as<Type, Minutes> ||(std::signed_integral<Type> && sizeof(Type) <= sizeof(Minutes));
template <class One, class Other>
concept AddUpToMinutes = MinutesOrCount<One> && MinutesOrCount<Other> &&
    (std::same_as<One, Minutes> || std::same_as<Other, Minutes>);

template <class One, class Other>
requires AddUpToMinutes<One, Other>
constexpr Minutes operator+(One one, Other other) {
    return static_cast<int>(one) + static_cast<int>(other);
}
template <class One, class Other>
requires AddUpToMinutes<One, Other>
constexpr Minutes operator-(One one, Other other) {
    return static_cast<int>(one) - static_cast<int>(other);
}
constexpr Minutes operator-(std::same_as<Minutes> auto time) {
    return -static_cast<int>(time);
}
constexpr Minutes operator*(std::same_as<int> auto count, std::same_as<Minutes> auto time) {
    return count * static_cast<int>(time);
}
constexpr Minutes operator*(std::same_as<Minutes> auto time, std::same_as<int> auto count) {
    return count * time;
}
constexpr Minutes operator/(std::same_as<Minutes> auto time, std::same_as<int> auto parts) {
    return static_cast<int>(time) / parts;
}

inline constexpr LegId no_leg = -1;
inline constexpr FleetId any_fleet = -1;
inline constexpr TailId unknown_tail = -1;
inline constexpr Minutes minutes_per_hour = 60;
inline constexpr Minutes minutes_per_day = 1440;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace crewpair
