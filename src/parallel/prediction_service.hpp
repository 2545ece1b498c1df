#pragma once

#include <memory>
#include <string>

#include "ml/network/device.hpp"
#include "ml/predictor.hpp"
#include "parallel/world.hpp"

namespace crewpair {

/// A model on a device of this rank. The instance must outlive it.
class LocalModel {
public:
    /// Throws DeviceError. A forecast polls `interrupt`.
    LocalModel(TrainedModel model, DeviceChoice choice, int threads, const Instance& instance,
               std::function<bool()> interrupt);

    [[nodiscard]] const std::string& device_note() const { return device_.note; }
    [[nodiscard]] Forecast forecast(LegId first, LegId end);

private:
    TrainedModel model_;
    Device device_;
    Predictor predictor_;
};

/// The master's side of the GPU rank. That is the last rank that has a GPU, or else the last of all. It prices like
/// any other between forecasts.
class PredictionService final : public Forecaster {
public:
    /// The workers must have the instance. Forecasts end early once `seconds_left` have passed. Throws DeviceError.
    PredictionService(World& world, const Instance& instance, TrainedModel model, DeviceChoice choice,
                      double seconds_left);

    [[nodiscard]] Forecast forecast(LegId first, LegId end) override;
    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] const std::string& device_note() const { return note_; }

private:
    World& world_;
    Deadline deadline_;
    int rank_;
    std::string note_;
    /// If the master serves itself.
    std::unique_ptr<LocalModel> local_;
};

}  // namespace crewpair
