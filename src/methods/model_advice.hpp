#pragma once

#include "methods/auto/auto_method.hpp"
#include "ml/forecast.hpp"
#include "ml/trained_model.hpp"

namespace crewpair {

/// A model, as the methods use it. Its advice decides where they look first, and never what is legal or proven.
struct ModelAdvice {
    Forecaster& forecaster;
    /// Its weights are the forecaster's business.
    const TrainedModel& model;
    double abstain_percent = default_abstention;
};

/// From a forecast for the whole instance.
[[nodiscard]] Hints hints_from(const ModelAdvice& advice, const Instance& instance);

}  // namespace crewpair
