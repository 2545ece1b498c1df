#pragma once

#include <functional>
#include <span>

#include "ml/samples/solved_month.hpp"
#include "ml/trained_model.hpp"

namespace crewpair {

struct TrainingSettings {
    Hyperparameters hyperparameters;
    bool uses_aircraft = true;
    bool uses_history = true;
    /// Zero chooses by the number of samples.
    int epochs = 0;
    /// The learning rate falls faster if the epochs would take longer than this.
    double seconds = infinity;
    std::uint64_t seed = 1;
};

/// Called after each batch with the share of the work that is done, and the recent loss.
using TrainingReport = std::function<void(double done, double loss)>;

/// The months are in order of time. Throws std::invalid_argument if they hold no connection to learn from.
[[nodiscard]] TrainedModel train(Backend& backend, std::span<const SolvedMonth* const> months,
                                 const TrainingSettings& settings, const TrainingReport& report);

}  // namespace crewpair
