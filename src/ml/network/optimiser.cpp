#include "ml/network/optimiser.hpp"

#include <cmath>

namespace crewpair {

Optimiser::Optimiser(Backend& backend, int kind, std::deque<Weights>& weights) : backend_(backend), kind_(kind) {
    for (Weights& array : weights) {
        if (!array.learnt) continue;
        const std::vector<float> zeros(array.values.size());
        memories_.push_back({array, {backend, zeros}, {backend, zeros}});
    }
}

void Optimiser::step(double learning_rate) {
    ++steps_;
    for (const Memory& memory : memories_) {
        backend_.run(kernel_for({memory.weights.values.data(), memory.weights.gradient.data(), memory.first.data(),
                                 memory.second.data(), static_cast<float>(learning_rate)}),
                     1, memory.first.size());
    }
}

kernel::Any Optimiser::kernel_for(kernel::Step step) const {
    if (kind_ == adagrad) return kernel::Adagrad{step};
    if (kind_ == rmsprop) return kernel::RmsProp{step};
    if (kind_ == adadelta) {
        // Adadelta's natural rate is one, which this puts at the top of the range that the tuner tries.
        step.rate *= 100;
        return kernel::Adadelta{step};
    }
    step.rate *= static_cast<float>(std::sqrt(1 - std::pow(0.999, steps_)) / (1 - std::pow(0.9, steps_)));
    return kernel::Adam{step};
}

}  // namespace crewpair
