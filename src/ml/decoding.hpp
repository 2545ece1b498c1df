#pragma once

#include "ml/forecast.hpp"

namespace crewpair {

/// The network sees one leg at a time. This makes its chances agree that each departure has one crew, and assigns the
/// next legs. No chain of them then has a longer duty, or one of more legs, than the habits show.
void decode_forecast(const Instance& instance, const Habits& habits, Forecast& forecast);

}  // namespace crewpair
