#include <gmock/gmock.h>

#include <numeric>

#include "support/networks.hpp"

namespace crewpair {
namespace {

constexpr const char* no_gpu = "there is no GPU, or this build has no CUDA back end";

/// Compares each value's gradient with a central difference of `loss`, and returns how many disagree.
int count_wrong_slopes(Buffer<float>& values, const std::vector<float>& gradient, const std::function<double()>& loss) {
    constexpr float step = 2e-3F;
    std::vector<float> point = values.download();
    int wrong = 0;
    for (std::size_t i = 0; i < gradient.size(); ++i) {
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
        wrong += std::abs(slope - gradient[i]) > 6e-4 + 0.02 * std::abs(slope) + kink ? 1 : 0;
    }
    return wrong;
}

/// Runs on the CPU, and again on a GPU where there is one.
class OnEachDevice : public testing::TestWithParam<DeviceChoice> {
protected:
    void SetUp() override {
        if (GetParam() == DeviceChoice::cuda && !sees_gpu()) GTEST_SKIP() << no_gpu;
    }

    std::unique_ptr<Backend> backend = GetParam() == DeviceChoice::cuda && sees_gpu() ? open_gpu() : make_cpu_backend();
};

class GradientDescent : public OnEachDevice {};

class LayerGradient : public OnEachDevice {
protected:
    static constexpr int batch = 4;

    /// Distinct values that keep away from zero and from one another, where ReLU and pooling have kinks.
    std::vector<float> spaced_values(int count) {
        std::vector<float> values(count);
        for (int i = 0; i < count; ++i) values[i] = 2 * (static_cast<float>(i) + 0.5F) / static_cast<float>(count) - 1;
        random.shuffle(values);
        return values;
    }

    std::vector<float> fetch(const float* on_device, int count) {
        std::vector<float> values(count);
        backend->download(values.data(), on_device, values.size() * sizeof(float));
        return values;
    }

    void check(const std::unique_ptr<Layer>& layer, int inputs, int outputs) {
        Buffer<float> input(*backend, spaced_values(batch * inputs));
        const std::vector<float> mix = spaced_values(batch * outputs);
        const auto loss = [&] {
            const auto output = fetch(layer->forward(input.data(), {Pass::Mode::train, batch, 7}), batch * outputs);
            return std::inner_product(mix.begin(), mix.end(), output.begin(), 0.0);
        };
        loss();
        const Buffer<float> output_gradient(*backend, mix);
        const std::vector<float> input_gradient = fetch(layer->backward(output_gradient.data()), input.size());
        EXPECT_THAT(input_gradient, testing::Contains(testing::Gt(0.05F)));
        EXPECT_EQ(count_wrong_slopes(input, input_gradient, loss), 0);
        for (Weights& weights : context.weights) {
            if (!weights.learnt) continue;
            EXPECT_EQ(count_wrong_slopes(weights.values, weights.gradient.download(), loss), 0) << weights.name;
        }
        context.weights.clear();
    }

    Random random{1};
    LayerContext context{*backend, batch, 1};
};

TEST_P(LayerGradient, Convolution) {
    for (const int taps : {1, 3, 4, 5}) {
        const ConvolutionShape shape{{batch, 6, 2}, 3, taps};
        check(make_convolution(context, "c", shape), 6 * 2, shape.out().length * 3);
    }
}

TEST_P(LayerGradient, Pooling) {
    check(make_pooling(context, {batch, 6, 3}), 18, 9);
    check(make_pooling(context, {batch, 7, 3}), 21, 9);
}

TEST_P(LayerGradient, Dense) {
    check(make_dense(context, "d", 5, 3), 5, 3);
}
TEST_P(LayerGradient, Relu) {
    check(make_relu(context, 6), 6, 6);
}
TEST_P(LayerGradient, Normalisation) {
    check(make_normalisation(context, "n", 5), 5, 5);
}
TEST_P(LayerGradient, Dropout) {
    check(make_dropout(context, 8, 0.4), 8, 8);
}

TEST_P(GradientDescent, FollowsFiniteDifferencesFromTheHeadsToTheEmbeddings) {
    for (const auto& [convolutions, taps] : {std::pair{0, 3}, std::pair{2, 4}}) {
        const Architecture architecture = small_architecture(convolutions, taps);
        NeuralNetwork network(*backend, architecture, 6, 2);
        const Batch batch = random_batch(architecture, 6, 3);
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
            EXPECT_THAT(gradient, testing::Contains(testing::Not(testing::FloatNear(0, 5e-3F)))) << weights.name;
            EXPECT_LE(count_wrong_slopes(weights.values, gradient, loss), gradient.size() / 15) << weights.name;
        }
    }
}

TEST_P(GradientDescent, OverfitsATinySetWithEveryOptimiser) {
    for (const int kind : {adam, adadelta, adagrad, rmsprop}) {
        const Architecture architecture{{.neurons = 40, .dropout = 0, .convolutions = 1, .filters = 10}, 9, 5};
        const Batch batch = random_batch(architecture, 16, 1);
        NeuralNetwork network(*backend, architecture, batch.size(), 1);
        Optimiser optimiser(*backend, kind, network.weights());
        for (int step = 0; step < 500; ++step) {
            network.forward(batch, Pass::Mode::train, step);
            if (step == 0) {
                EXPECT_GT(network.loss(), 2);
            }
            network.backward();
            optimiser.step(0.01);
        }
        network.forward(batch, Pass::Mode::predict);
        EXPECT_LT(network.loss(), 0.05) << optimiser_names[kind];
    }
}

TEST_P(GradientDescent, GivesTheSameBitsEachTime) {
    const auto trained = [&] {
        constexpr int batch = 128;
        const Architecture architecture{.hyperparameters = {}, .vocabulary = 30, .numbers_per_candidate = 12};
        NeuralNetwork network(*backend, architecture, batch, 1);
        Optimiser optimiser(*backend, adam, network.weights());
        for (const int step : {1, 2, 3}) {
            network.forward(random_batch(architecture, batch, step), Pass::Mode::train, step);
            network.backward();
            optimiser.step(0.01);
        }
        return network.save();
    };
    EXPECT_TRUE(trained() == trained());
}

std::string device_name(const testing::TestParamInfo<DeviceChoice>& test) {
    return test.param == DeviceChoice::cuda ? "RealGpu" : "Cpu";
}
INSTANTIATE_TEST_SUITE_P(, LayerGradient, testing::Values(DeviceChoice::cpu, DeviceChoice::cuda), device_name);
INSTANTIATE_TEST_SUITE_P(, GradientDescent, testing::Values(DeviceChoice::cpu, DeviceChoice::cuda), device_name);

TEST(Network, GivesNoChanceToCandidatesThatDoNotExist) {
    const auto backend = make_cpu_backend();
    Batch batch = random_batch(small_architecture(1, 3), 2, 1);
    batch.targets = {{.candidate_count = 3}, {.candidate_count = 0}};
    NeuralNetwork network(*backend, small_architecture(1, 3), 2, 1);
    network.forward(batch, Pass::Mode::predict);
    const std::vector<float> chances = network.chances();
    const kernel::Scores layout = small_architecture(1, 3).scores;
    EXPECT_NEAR(chances[0] + chances[1] + chances[2], 1, 1e-6);
    EXPECT_THAT(std::span(chances).subspan(3, layout.candidates - 3), testing::Each(0));
    EXPECT_THAT(std::span(chances).subspan(layout.count(), layout.candidates), testing::Each(0));
}

TEST(Device, FallsBackAndSaysWhyUnlessCudaIsDemanded) {
    const auto missing = []() -> std::unique_ptr<Backend> { throw DeviceError("libcudnn is missing"); };
    EXPECT_EQ(open_device(DeviceChoice::automatic, 1, missing).note, "the CPU, because libcudnn is missing");
    EXPECT_EQ(open_device(DeviceChoice::cpu, 1, missing).note, "the CPU");
    EXPECT_THROW((void)open_device(DeviceChoice::cuda, 1, missing), DeviceError);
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

TEST(RealGpu, AgreesWithTheCpu) {
    if (!sees_gpu()) GTEST_SKIP() << no_gpu;
    expect_parity_of_all_layouts(*open_gpu());
}

// cuDNN ranks its algorithms anew for each shape, so a small network says little about those that tuning tries.
TEST(RealGpu, ConvolvesAsTheCpuDoesThroughoutTheSearchSpace) {
    if (!sees_gpu()) GTEST_SKIP() << no_gpu;
    const auto gpu = open_gpu();
    const auto cpu = make_cpu_backend();
    for (const int taps : {3, 4, 5}) {
        for (const int filters : {50, 100, 250, 500, 1000}) {
            for (const int channels : {79, filters}) {
                for (const int batch : {1, 37, 128}) {
                    SCOPED_TRACE(
                        fmt::format("{} taps, {} filters, {} channels, {} samples", taps, filters, channels, batch));
                    const ConvolutionShape shape{{batch, kernel::Scores().candidates, channels}, filters, taps};
                    expect_close(convolved(*gpu, shape), convolved(*cpu, shape), "output and gradients");
                }
            }
        }
    }
}

}  // namespace
}  // namespace crewpair
