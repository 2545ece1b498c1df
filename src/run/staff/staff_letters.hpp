#pragma once

#include <cereal/types/array.hpp>

#include "ml/forecast.hpp"
#include "ml/trained_model.hpp"
#include "run/staff/core_report.hpp"
#include "teamwork/wire.hpp"

// How models and reports go into letters; see teamwork/wire.hpp.
namespace crewpair {

template <class Archive>
void serialize(Archive& archive, TrainedModel& model) {
    auto& [format, hyperparameters, candidates, uses_aircraft, uses_history, airports, fleets, habits, rates, screening,
           prices, base_prices, last_month, weights] = model;
    archive(format, hyperparameters, candidates, uses_aircraft, uses_history, airports, fleets, habits, rates,
            screening, prices, base_prices, last_month, weights);
}

template <class Archive>
void serialize(Archive& archive, Forecast& forecast) {
    auto& [first, predictions] = forecast;
    archive(first, predictions);
}

template <class Archive>
void serialize(Archive& archive, CoreReport& report) {
    auto& [host, peak_megabytes, time, postage, busy_cpu_seconds] = report;
    auto& [period, sheets] = time;
    archive(host, peak_megabytes, period, sheets, postage, busy_cpu_seconds);
}

}  // namespace crewpair
