#pragma once

#include <functional>
#include <string>

#include "ml/forecast.hpp"
#include "ml/network/device.hpp"
#include "ml/predictor.hpp"

namespace crewpair {

/// A model on the device of some rank.
class ServedModel : public Forecaster {
public:
    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual const std::string& device_note() const = 0;
};

/// A model on a device of this process. The instance must outlive it.
class LocalModel final : public ServedModel {
public:
    /// Throws DeviceError. A forecast polls `interrupt`.
    LocalModel(TrainedModel model, DeviceChoice choice, int threads, const Instance& instance,
               std::function<bool()> interrupt);

    /// As its master sees it.
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] const std::string& device_note() const override { return device_.note; }
    [[nodiscard]] Forecast forecast(LegId first, LegId end) override;

private:
    TrainedModel model_;
    Device device_;
    Predictor predictor_;
};

}  // namespace crewpair
