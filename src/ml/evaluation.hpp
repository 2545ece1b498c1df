#pragma once

#include "ml/forecast.hpp"
#include "ml/samples/solved_month.hpp"
#include "ml/trained_model.hpp"

namespace crewpair {

/// Counts over one month or several.
struct Evaluation {
    /// Operated legs, and those of them that the two yes-or-no heads get right.
    int legs = 0;
    int layovers_right = 0;
    int starts_right = 0;
    /// Legs that have a next leg. All counts below are among these, and one outside the candidates is a miss.
    int connections = 0;
    int among_candidates = 0;
    int right = 0;
    int assigned = 0;
    int assigned_right = 0;
    int answered = 0;
    int answered_right = 0;
    int first_departure_right = 0;
    int same_aircraft_right = 0;
    int last_month_right = 0;

    /// `forecast` holds every leg of the month's successions.
    void add_network(const SolvedMonth& month, const Forecast& forecast, double abstain_percent);
    void add_simple_rules(const SolvedMonth& month, const TrainedModel& model);
};

/// Just the legs from the first to the last of the month's successions.
[[nodiscard]] Forecast forecast_for(const SolvedMonth& month, Forecaster& forecaster);

}  // namespace crewpair
