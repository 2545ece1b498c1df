#include <gmock/gmock.h>

#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/network/device.hpp"
#include "ml/network/optimiser.hpp"
#include "ml/network/self_test/gradients.hpp"
#include "ml/network/self_test/parity.hpp"

namespace crewpair {
namespace {

constexpr const char* no_gpu = "there is no GPU, or this build has no CUDA back end";

/// Runs on the CPU, and again on a GPU where there is one.
class GradientDescent : public testing::TestWithParam<DeviceChoice> {
protected:
    void SetUp() override {
        if (GetParam() == DeviceChoice::cuda && !sees_gpu()) GTEST_SKIP() << no_gpu;
    }

    std::unique_ptr<Backend> backend = GetParam() == DeviceChoice::cuda && sees_gpu() ? open_gpu() : make_cpu_backend();
};

TEST_P(GradientDescent, FollowsFiniteDifferencesInEachLayer) {
    EXPECT_NO_THROW(check_layer_gradients(*backend));
}

TEST_P(GradientDescent, FollowsFiniteDifferencesFromTheHeadsToTheEmbeddings) {
    EXPECT_NO_THROW(check_network_gradients(*backend, Extent::full));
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
    EXPECT_NO_THROW(compare_repeated_training(*backend, Extent::full));
}

std::string device_name(const testing::TestParamInfo<DeviceChoice>& test) {
    return test.param == DeviceChoice::cuda ? "RealGpu" : "Cpu";
}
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

TEST(RealGpu, AgreesWithTheCpu) {
    if (!sees_gpu()) GTEST_SKIP() << no_gpu;
    EXPECT_NO_THROW(compare_training(*open_gpu()));
    EXPECT_NO_THROW(compare_convolutions(*open_gpu(), Extent::full));
}

}  // namespace
}  // namespace crewpair
