#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ml/forecast.hpp"
#include "run/learning/network_listener.hpp"
#include "run/loaded_instance.hpp"
#include "run/options/learning_options.hpp"

namespace crewpair {

struct PredictOptions {
    InstanceChoice instance;
    std::filesystem::path model;
    std::optional<std::filesystem::path> out;
    double abstain_percent = default_abstention;
    DeviceOptions device;

    /// Those of the instance are declared apart.
    void declare(OptionTable& table);
};

/// A Prediction for a reader, with names for ids. They are empty for no leg.
struct LegPrediction {
    std::string leg;
    std::string next_leg;
    float probability = 0;
    float confidence = 0;
    bool abstains = false;
    float layover = 0;
    float start = 0;
    std::string assigned_leg;
    std::optional<Cost> price;
};

/// One for each leg. It writes them if the options name a file. Throws InputError.
[[nodiscard]] std::vector<LegPrediction> predict_legs(const PredictOptions& options, const NetworkListener& listener);

/// As a table.
[[nodiscard]] std::string format_predictions(const std::vector<LegPrediction>& predictions);

}  // namespace crewpair
