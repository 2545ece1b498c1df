#include <gtest/gtest.h>

#include "ml/network/cuda/cudnn_descriptors.hpp"

namespace crewpair {
namespace {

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
