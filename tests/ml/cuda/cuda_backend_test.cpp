#include "ml/network/cuda/cuda_backend.hpp"

#include <gmock/gmock.h>

#include "ml/cuda/fake_cuda.hpp"
#include "ml/network/cuda/cudnn_descriptors.hpp"
#include "support/networks.hpp"

namespace crewpair {
namespace {

std::string device_with(const CudaApi& api) {
    return open_device(DeviceChoice::automatic, 1, [&] { return make_cuda_backend(api); }).note;
}

TEST(CudaHostCode, AgreesWithTheCpuOnTheDoubleAndFreesEverything) {
    expect_parity_of_all_layouts(*make_cuda_backend(fake::make_api()));
    EXPECT_EQ(fake::live_allocations(), 0);
    EXPECT_EQ(fake::live_cudnn_objects(), 0);
}

TEST(CudaHostCode, IsChosenOnlyIfAForwardPassWorksAndAgrees) {
    CudaApi api = fake::make_api();
    EXPECT_EQ(device_with(api), "a GPU");
    api.cudnnPoolingForward = [](auto, auto, auto, auto, auto, auto, auto, auto) { return CUDNN_STATUS_SUCCESS; };
    EXPECT_THAT(device_with(api), testing::HasSubstr("the CPU, because a forward pass gave"));
    api.cudnnConvolutionForward = [](auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto) {
        return CUDNN_STATUS_NOT_SUPPORTED;
    };
    EXPECT_THAT(device_with(api), testing::HasSubstr("the CPU, because cuDNN failed in a convolution"));
    EXPECT_EQ(fake::live_allocations(), 0);
}

// The double visits a grid backwards, and the CPU forwards.
TEST(CudaHostCode, AddsUpAnEmbeddingsGradientInTheOrderOfItsUses) {
    constexpr float swallows_one = 1e8F;
    constexpr int table_rows = 3;
    constexpr int dimensions = 1;
    const std::vector<std::int32_t> names{2, 0, 2, 2};
    const std::vector<float> out_gradient{swallows_one, 5, -swallows_one, 1};
    for (const auto& backend : {make_cpu_backend(), make_cuda_backend(fake::make_api())}) {
        EmbeddingUses uses(*backend, table_rows, static_cast<int>(names.size()));
        uses.list(names, {nullptr, nullptr, nullptr, dimensions, 2, 2 * dimensions});
        const Buffer<float> slopes(*backend, out_gradient);
        const Buffer<float> table_gradient(*backend, table_rows);
        backend->run(kernel::EmbedBackward{uses.first_use.data(), uses.offsets.data(), slopes.data(),
                                           table_gradient.data(), dimensions},
                     table_rows, dimensions);
        EXPECT_THAT(table_gradient.download(), testing::ElementsAre(5, 0, 1));
    }
}

TEST(CudaHostCode, TrainsToTheSameBitsInEitherOrderOfTheCells) {
    CudaApi forwards = fake::make_api();
    forwards.launch = [](const kernel::Any& any, int rows, int columns) {
        const fake::OnDevice device;
        for (int cell = 0; cell < rows * columns; ++cell)
            std::visit([&](const auto& body) { body(cell / columns, cell % columns); }, any);
        return cudaSuccess;
    };
    const auto trained_with = [](const CudaApi& api) {
        constexpr int batch = 7;
        const Architecture architecture = small_architecture(1, 3);
        const auto backend = make_cuda_backend(api);
        NeuralNetwork network(*backend, architecture, batch, 1);
        Optimiser optimiser(*backend, adam, network.weights());
        for (const int step : {1, 2, 3}) {
            network.forward(random_batch(architecture, batch, step), Pass::Mode::train, step);
            network.backward();
            optimiser.step(0.01);
        }
        return network.save();
    };
    EXPECT_EQ(trained_with(forwards), trained_with(fake::make_api()));
}

TEST(CudaHostCode, SaysWhatToDoWhenTheDeviceIsFull) {
    CudaApi api = fake::make_api();
    api.cudaMalloc = [](void** /*address*/, std::size_t /*bytes*/) { return cudaErrorMemoryAllocation; };
    EXPECT_THAT(device_with(api), testing::HasSubstr("out of memory; give --device cpu"));
}

TEST(CudaDouble, RefusesHostMemoryAndShortBuffers) {
    const auto backend = make_cuda_backend(fake::make_api());
    std::vector<float> host(12);
    const Buffer<float> twelve(*backend, host);
    const Buffer<float> five(*backend, 5);
    const Buffer<float> six(*backend, 6);
    backend->pool({1, 4, 3}, twelve.data(), six.data());
    EXPECT_THROW(backend->pool({1, 4, 3}, host.data(), six.data()), DeviceError);
    EXPECT_THROW(backend->pool({1, 4, 3}, twelve.data(), five.data()), DeviceError);
    EXPECT_THROW(backend->multiply({2, 3, 4}, twelve.data(), twelve.data(), five.data()), DeviceError);
}

TEST(RealCudnn, AcceptsTheDescriptorsAndGivesTheSameShapesThroughoutTheSearchSpace) {
    CudaApi api;
    try {
        api = load_cuda_api();
    } catch (const DeviceError& error) {
        GTEST_SKIP() << error.what();
    }
    for (const int taps : {3, 4, 5}) {
        for (const int filters : {50, 100, 250, 500, 1000}) {
            Sequences shape{128, kernel::Scores().candidates, 79};
            for (int layer = 0; layer < 3; ++layer) {
                EXPECT_NO_THROW(PoolingDescriptors(api, shape));
                EXPECT_NO_THROW(ConvolutionDescriptors(api, {shape, filters, taps}));
                shape = ConvolutionShape{shape, filters, taps}.out();
            }
        }
    }
    EXPECT_NO_THROW(NormalisationDescriptors(api, 128, 200));
    EXPECT_THROW(NormalisationDescriptors(api, 128, 0), DeviceError);
}

}  // namespace
}  // namespace crewpair
