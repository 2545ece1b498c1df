#pragma once

#include <functional>

#include "ml/forecast.hpp"
#include "ml/samples/features.hpp"

namespace crewpair {

/// A trained model on one schedule, in this process. The arguments must outlive it.
class Predictor final : public Forecaster {
public:
    /// Throws std::invalid_argument if the weights do not fit the model's architecture.
    Predictor(Backend& backend, const TrainedModel& model, const Instance& instance);

    [[nodiscard]] Forecast forecast(LegId first, LegId end) override;

    /// Passes under dropout for the confidence. With none, the confidence is the plain chance.
    int dropout_passes = 8;
    /// Called after each batch with the share that is done. False ends the forecast early.
    std::function<bool(double)> carry_on = [](double /*done*/) { return true; };

private:
    /// Each leg on its own.
    [[nodiscard]] Forecast run_network(LegId first, LegId end);
    void read_heads(std::span<Prediction* const> predictions);
    void measure_confidence(std::span<Prediction* const> predictions);

    const TrainedModel& model_;
    const Instance& instance_;
    kernel::Scores layout_;
    Features features_;
    NeuralNetwork network_;
};

}  // namespace crewpair
