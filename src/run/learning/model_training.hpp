#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "run/learning/network_listener.hpp"
#include "run/options/learning_options.hpp"

namespace crewpair {

struct TrainOptions {
    std::filesystem::path out;
    DayOptions days;
    TrainingOptions training;
    DeviceOptions device;
    std::string optimiser{optimiser_names[Hyperparameters().optimiser]};

    /// Those of the months' instances are declared apart.
    void declare(OptionTable& table);
};

struct FinishedTraining {
    std::size_t legs = 0;
    /// Of the last batches.
    double loss = 0;
};

/// Trains a model, and writes it. Throws InputError.
[[nodiscard]] FinishedTraining train_model(const std::vector<SolvedMonth>& months, const TrainOptions& options,
                                           const NetworkListener& listener);

}  // namespace crewpair
