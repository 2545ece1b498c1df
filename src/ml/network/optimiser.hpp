#pragma once

#include <deque>
#include <vector>

#include "ml/network/hyperparameters.hpp"
#include "ml/network/layers.hpp"

namespace crewpair {

/// Moves weights against their gradients. The back end and the weights must outlive it.
class Optimiser {
public:
    Optimiser(Backend& backend, int kind, std::deque<Weights>& weights);

    void step(double learning_rate);

private:
    struct Memory {
        Weights& weights;
        Buffer<float> first;
        Buffer<float> second;
    };

    [[nodiscard]] kernel::Any kernel_for(kernel::Step step) const;

    Backend& backend_;
    int kind_;
    std::vector<Memory> memories_;
    int steps_ = 0;
};

}  // namespace crewpair
