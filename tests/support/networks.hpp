#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/network/device.hpp"
#include "ml/network/optimiser.hpp"

namespace crewpair {

/// No two sizes are equal, so that swapped dimensions cannot go unseen.
inline Architecture small_architecture(int convolutions, int filter_size, int optimiser = adam) {
    return {{.optimiser = optimiser,
             .embedding = 2,
             .neurons = 11,
             .dropout = 0.2,
             .convolutions = convolutions,
             .filters = 6,
             .filter_size = filter_size},
            9,
            5,
            {.candidates = 12}};
}

inline void expect_close(const std::vector<float>& found, const std::vector<float>& expected, const std::string& what) {
    ASSERT_EQ(found.size(), expected.size()) << what;
    for (std::size_t i = 0; i < found.size(); ++i) {
        ASSERT_NEAR(found[i], expected[i], 2e-5 + 1e-3 * std::abs(expected[i])) << what << ", value " << i;
    }
}

/// Trains and predicts on `backend` and on the CPU, and compares outputs, gradients and running statistics.
inline void expect_parity(Backend& backend, const Architecture& architecture) {
    const auto cpu = make_cpu_backend();
    NeuralNetwork tested(backend, architecture, 7, 1);
    NeuralNetwork reference(*cpu, architecture, 7, 1);
    for (const int size : {7, 3}) {
        const Batch batch = random_batch(architecture, size, size);
        for (NeuralNetwork* network : {&tested, &reference}) {
            network->forward(batch, Pass::Mode::train, 5);
            network->backward();
        }
        expect_close(tested.chances(), reference.chances(), "training");
        EXPECT_NEAR(tested.loss(), reference.loss(), 1e-4);
        for (std::size_t i = 0; i < reference.weights().size(); ++i) {
            const Weights& expected = reference.weights()[i];
            expect_close(tested.weights()[i].gradient.download(), expected.gradient.download(), expected.name);
            // Optimisers magnify the noise in a gradient near zero, so both get the same one.
            tested.weights()[i].gradient.upload(expected.gradient.download());
        }
        Optimiser(backend, architecture.hyperparameters.optimiser, tested.weights()).step(0.01);
        Optimiser(*cpu, architecture.hyperparameters.optimiser, reference.weights()).step(0.01);
        const NamedArrays weights = tested.save();
        for (const auto& [name, expected] : reference.save()) expect_close(weights.at(name), expected, name);
        for (NeuralNetwork* network : {&tested, &reference}) network->forward(batch, Pass::Mode::predict);
        expect_close(tested.chances(), reference.chances(), "prediction");
        for (NeuralNetwork* network : {&tested, &reference}) network->resample(3);
        expect_close(tested.chances(), reference.chances(), "dropout");
    }
}

inline void expect_parity_of_all_layouts(Backend& backend) {
    for (const int optimiser : {adam, adadelta, adagrad, rmsprop}) {
        SCOPED_TRACE(optimiser);
        expect_parity(backend, small_architecture(optimiser, 3 + optimiser % 3, optimiser));
    }
}

}  // namespace crewpair
