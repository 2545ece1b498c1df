#pragma once

#include <cstddef>

#include "model/units.hpp"

/// The largest inputs that are accepted. Pricing packs its resources into bit fields that these values fit.
namespace crewpair::limits {

inline constexpr std::size_t legs = 2'000'000;
inline constexpr std::size_t airports = 10'000;
inline constexpr std::size_t bases = 200;
inline constexpr std::size_t fleets = 1000;
/// Of an input file, after unpacking.
inline constexpr std::size_t file_bytes = std::size_t{1} << 30U;
/// Of the XML in a workbook and of its cells, together. Parsing takes several times as much memory.
inline constexpr std::size_t workbook_bytes = std::size_t{1} << 29U;
inline constexpr int horizon_days = 400;
inline constexpr Minutes leg_duration = minutes_per_day;
inline constexpr Minutes pairing_span = 31 * minutes_per_day;
/// For legs in a duty and duties in a pairing.
inline constexpr int count = 100;
/// `deadhead_credit` is a whole number of these parts, so that credit adds up exactly.
inline constexpr int credit_steps = 10'000;
/// The most credit in a duty, in the largest part of a minute in which `deadhead_credit` is whole. Four days fit in
/// the smallest.
inline constexpr int duty_credit_units = 4 * minutes_per_day * credit_steps;

}  // namespace crewpair::limits
