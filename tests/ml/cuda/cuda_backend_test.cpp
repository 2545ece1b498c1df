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
