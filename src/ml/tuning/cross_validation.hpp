#pragma once

#include <functional>
#include <vector>

#include "ml/network/device.hpp"
#include "ml/training.hpp"
#include "ml/tuning/tuner.hpp"

namespace crewpair {

/// What all trials of a tuning run share.
struct Study {
    /// At least two, in order of time.
    std::vector<SolvedMonth> months;
    /// How many months are held out in turn, from the last one back.
    int folds = 1;
    /// A trial sets the hyperparameters. The seconds are for each fold.
    TrainingSettings training;
    DeviceChoice device = DeviceChoice::automatic;
    int threads = 1;
};

/// The score is the mean next-leg accuracy on the months that are held out. `poll` is called after every batch.
[[nodiscard]] Trial cross_validate(Backend& backend, const Study& study, const Hyperparameters& hyperparameters,
                                   const std::function<void()>& poll);

}  // namespace crewpair
