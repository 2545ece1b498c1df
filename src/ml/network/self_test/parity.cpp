#include "ml/network/self_test/parity.hpp"

#include <fmt/format.h>

#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/network/device.hpp"
#include "ml/network/optimiser.hpp"

namespace crewpair {
namespace {

constexpr double trial_rate = 0.01;

void require_close(const std::vector<float>& found, const std::vector<float>& expected, const std::string& what) {
    constexpr double absolute_tolerance = 2e-5;
    constexpr double relative_tolerance = 1e-3;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        if (std::abs(found[i] - expected[i]) <= absolute_tolerance + relative_tolerance * std::abs(expected[i]))
            continue;
        throw DeviceError(fmt::format("value {} of {} is {}, and {} on the CPU", i, what, found[i], expected[i]));
    }
}

void compare_training_of(Backend& backend, const Architecture& architecture) {
    constexpr int capacity = 7;
    const auto cpu = make_cpu_backend();
    NeuralNetwork tested(backend, architecture, capacity, 1);
    NeuralNetwork reference(*cpu, architecture, capacity, 1);
    Optimiser tested_optimiser(backend, architecture.hyperparameters.optimiser, tested.weights());
    Optimiser reference_optimiser(*cpu, architecture.hyperparameters.optimiser, reference.weights());
    for (const int size : {capacity, 3}) {
        const Batch batch = random_batch(architecture, size, size);
        for (NeuralNetwork* network : {&tested, &reference}) {
            network->forward(batch, Pass::Mode::train, 5);
            network->backward();
        }
        require_close(tested.chances(), reference.chances(), "the output in training");
        require_close({static_cast<float>(tested.loss())}, {static_cast<float>(reference.loss())}, "the loss");
        for (std::size_t i = 0; i < reference.weights().size(); ++i) {
            const std::vector<float> expected = reference.weights()[i].gradient.download();
            Weights& weights = tested.weights()[i];
            require_close(weights.gradient.download(), expected, "the gradient of " + weights.name);
            // Optimisers magnify the noise in a gradient near zero, so both get the same one.
            weights.gradient.upload(expected);
        }
        for (Optimiser* optimiser : {&tested_optimiser, &reference_optimiser}) optimiser->step(trial_rate);
        const NamedArrays weights = tested.save();
        for (const auto& [name, expected] : reference.save()) require_close(weights.at(name), expected, name);
        for (NeuralNetwork* network : {&tested, &reference}) network->forward(batch, Pass::Mode::predict);
        require_close(tested.chances(), reference.chances(), "the prediction");
        for (NeuralNetwork* network : {&tested, &reference}) network->resample(3);
        require_close(tested.chances(), reference.chances(), "the prediction under dropout");
    }
}

/// The output and both gradients of a convolution of random values, which are small enough to keep sums below one.
std::vector<float> convolved(Backend& backend, const ConvolutionShape& shape) {
    Random random(1);
    const auto drawn = [&](int count) {
        std::vector<float> values(count);
        for (float& value : values) value = static_cast<float>(random.unit() - 0.5) / 4;
        return Buffer<float>(backend, values);
    };
    const Buffer<float> x = drawn(shape.in.size());
    const Buffer<float> w = drawn(shape.filters * shape.taps * shape.in.channels);
    const Buffer<float> dy = drawn(shape.out().size());
    const Buffer<float> y(backend, dy.size());
    const Buffer<float> dx(backend, x.size());
    const Buffer<float> dw(backend, w.size());
    backend.convolve(shape, x.data(), w.data(), y.data());
    backend.convolve_backward(shape, x.data(), w.data(), dy.data(), dx.data(), dw.data());
    std::vector<float> results;
    for (const auto* result : {&y, &dx, &dw}) std::ranges::copy(result->download(), std::back_inserter(results));
    return results;
}

const std::vector<double>& tried_values(std::string_view name) {
    return std::ranges::find(hyperparameter_table(), name, &Hyperparameter::name)->tried;
}

}  // namespace

void compare_training(Backend& backend) {
    for (const int optimiser : {adam, adadelta, adagrad, rmsprop})
        compare_training_of(backend, small_architecture(optimiser, 3 + optimiser % 3, optimiser));
}

void compare_repeated_training(Backend& backend, Extent extent) {
    const int batch = extent == Extent::full ? 128 : 8;
    const auto trained = [&] {
        const Architecture architecture{.hyperparameters = {}, .vocabulary = 30, .numbers_per_candidate = 12};
        NeuralNetwork network(backend, architecture, batch, 1);
        Optimiser optimiser(backend, adam, network.weights());
        for (const int step : {1, 2, 3}) {
            network.forward(random_batch(architecture, batch, step), Pass::Mode::train, step);
            network.backward();
            optimiser.step(trial_rate);
        }
        return network.save();
    };
    const NamedArrays first = trained();
    for (const auto& [name, values] : trained()) {
        if (values != first.at(name)) throw DeviceError(fmt::format("{} differs between two trainings", name));
    }
}

void compare_convolutions(Backend& backend, Extent extent) {
    constexpr int input_channels = 79;
    const auto cpu = make_cpu_backend(0);
    const std::vector<int> batches = extent == Extent::full ? std::vector{1, 37, 128} : std::vector{3};
    for (const int filters : tried_values("filters")) {
        for (const int taps : tried_values("filter-size")) {
            for (const int channels : {input_channels, filters}) {
                for (const int batch : batches) {
                    const ConvolutionShape shape{{batch, kernel::Scores().candidates, channels}, filters, taps};
                    require_close(convolved(backend, shape), convolved(*cpu, shape),
                                  fmt::format("a convolution of {} taps, {} filters, {} channels and {} samples", taps,
                                              filters, channels, batch));
                }
            }
        }
        if (extent == Extent::brief) return;
    }
}

}  // namespace crewpair
