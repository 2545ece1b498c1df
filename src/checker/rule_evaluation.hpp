#pragma once

#include "checker/itinerary.hpp"
#include "model/expression.hpp"

// The checker's reading of the rule language. A unit is given by its steps, which for a connection or a layover are
// the two around it.
namespace crewpair {

/// Calls `visit` with each unit of this kind that lies `within` some steps of the trip.
template <class Visit>
void for_each_unit(const Itinerary& trip, Unit unit, Itinerary::Steps within, const Visit& visit) {
    if (unit == Unit::leg) {
        for (std::size_t i = 0; i < within.size(); ++i) visit(within.subspan(i, 1));
    } else if (unit == Unit::connection || unit == Unit::layover) {
        for (std::size_t i = 1; i < within.size(); ++i) {
            const bool is_layover = trip.rules().is_layover(trip.gap(within[i - 1], within[i]));
            if (is_layover == (unit == Unit::layover)) visit(within.subspan(i - 1, 2));
        }
    } else if (unit == Unit::duty) {
        for (const Itinerary::Steps duty : trip.duties()) {
            if (&duty.front() >= &within.front() && &duty.back() <= &within.back()) visit(duty);
        }
    } else {
        visit(within);
    }
}

/// `unit` must be a part of the trip's own steps, and no copy of them.
[[nodiscard]] double value_of(const Expression& expression, const Itinerary& trip, Itinerary::Steps unit);

}  // namespace crewpair
