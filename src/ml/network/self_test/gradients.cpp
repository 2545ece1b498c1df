#include "ml/network/self_test/gradients.hpp"

#include <fmt/format.h>

#include <numeric>

#include "ml/network/device.hpp"

namespace crewpair {
namespace {

using Loss = std::function<double()>;

struct SlopeCheck {
    std::string what;
    /// Some slope must be steeper than this.
    double least_slope = 0;
    /// One in so many is checked.
    std::size_t stride = 1;
    double tolerated_share = 0;
};

void require_slopes(Buffer<float>& values, const std::vector<float>& gradient, const Loss& loss,
                    const SlopeCheck& check) {
    constexpr float step = 2e-3F;
    constexpr double absolute_tolerance = 6e-4;
    constexpr double relative_tolerance = 0.02;
    if (std::ranges::none_of(gradient, [&](float slope) { return std::abs(slope) > check.least_slope; }))
        throw DeviceError(fmt::format("the gradient of {} vanishes", check.what));
    std::vector<float> point = values.download();
    int checked = 0;
    int wrong = 0;
    for (std::size_t i = 0; i < gradient.size(); i += check.stride, ++checked) {
        const auto loss_at = [&, centre = point[i]](float offset) {
            point[i] = centre + offset;
            values.upload(point);
            return loss();
        };
        const double above = loss_at(step);
        const double below = loss_at(-step);
        const double here = loss_at(0);
        // The two sides differ by more than rounding only where a step crosses the kink of a ReLU.
        const double slope = (above - below) / (2 * step);
        const double kink = std::abs(above - 2 * here + below) / step;
        wrong +=
            std::abs(slope - gradient[i]) <= absolute_tolerance + relative_tolerance * std::abs(slope) + kink ? 0 : 1;
    }
    if (wrong > check.tolerated_share * checked)
        throw DeviceError(fmt::format("{} of {} slopes of {} are wrong", wrong, checked, check.what));
}

class LayerBench {
public:
    static constexpr int batch = 4;

    explicit LayerBench(Backend& backend) : context(backend, batch, 1) {}

    void check(const std::string& name, const std::unique_ptr<Layer>& layer, int inputs, int outputs) {
        constexpr double least_slope = 0.05;
        Buffer<float> input(context.backend, spaced_values(batch * inputs));
        const std::vector<float> mix = spaced_values(batch * outputs);
        const auto loss = [&] {
            const auto output = fetch(layer->forward(input.data(), {Pass::Mode::train, batch, 7}), batch * outputs);
            return std::inner_product(mix.begin(), mix.end(), output.begin(), 0.0);
        };
        loss();
        const Buffer<float> output_gradient(context.backend, mix);
        require_slopes(input, fetch(layer->backward(output_gradient.data()), input.size()), loss,
                       {"the input of " + name, least_slope});
        for (Weights& weights : context.weights) {
            if (weights.learnt) require_slopes(weights.values, weights.gradient.download(), loss, {weights.name});
        }
        context.weights.clear();
    }

    LayerContext context;

private:
    /// Distinct values that keep away from zero and from one another, where ReLU and pooling have kinks.
    std::vector<float> spaced_values(int count) {
        std::vector<float> values(count);
        for (int i = 0; i < count; ++i) values[i] = 2 * (static_cast<float>(i) + 0.5F) / static_cast<float>(count) - 1;
        random_.shuffle(values);
        return values;
    }

    std::vector<float> fetch(const float* on_device, int count) {
        std::vector<float> values(count);
        context.backend.download(values.data(), on_device, values.size() * sizeof(float));
        return values;
    }

    Random random_{1};
};

}  // namespace

void check_layer_gradients(Backend& backend) {
    constexpr int batch = LayerBench::batch;
    LayerBench bench(backend);
    LayerContext& context = bench.context;
    for (const int taps : {1, 3, 4, 5}) {
        const ConvolutionShape shape{{batch, 6, 2}, 3, taps};
        bench.check("a convolution", make_convolution(context, "convolution", shape), 6 * 2, shape.out().length * 3);
    }
    for (const int length : {6, 7}) bench.check("a pooling", make_pooling(context, {batch, length, 3}), length * 3, 9);
    bench.check("a dense layer", make_dense(context, "dense", 5, 3), 5, 3);
    bench.check("a ReLU", make_relu(context, 6), 6, 6);
    bench.check("a normalisation", make_normalisation(context, "normalisation", 5), 5, 5);
    bench.check("a dropout", make_dropout(context, 8, 0.4), 8, 8);
}

void check_network_gradients(Backend& backend, Extent extent) {
    constexpr int samples = 6;
    constexpr double least_slope = 5e-3;
    // A step may cross several kinks at once.
    constexpr double tolerated_share = 1.0 / 15;
    constexpr std::size_t slopes_when_brief = 15;
    for (const auto& [convolutions, taps] : {std::pair{0, 3}, std::pair{2, 4}}) {
        const Architecture architecture = small_architecture(convolutions, taps);
        NeuralNetwork network(backend, architecture, samples, 2);
        const Batch batch = random_batch(architecture, samples, 3);
        // The heads start near zero, which would leave the layers below them without a gradient to speak of.
        for (Weights& weights : network.weights()) {
            std::vector<float> values = weights.values.download();
            for (float& value : values) value *= weights.name == "heads/weights" ? 10 : 1;
            weights.values.upload(values);
        }
        const auto loss = [&] {
            network.forward(batch, Pass::Mode::train, 9);
            return network.loss();
        };
        loss();
        network.backward();
        for (Weights& weights : network.weights()) {
            if (!weights.learnt) continue;
            const std::vector<float> gradient = weights.gradient.download();
            const std::size_t stride = extent == Extent::full ? 1 : gradient.size() / slopes_when_brief;
            require_slopes(weights.values, gradient, loss,
                           {weights.name, least_slope, std::max<std::size_t>(1, stride), tolerated_share});
        }
    }
}

}  // namespace crewpair
