// The CUDA back end on a double of a GPU. No real one runs these.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>

#include "cuda_double/cuda_double.hpp"
#include "cuda_double/device_memory.hpp"
#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/network/cuda/cuda_backend.hpp"
#include "ml/network/device.hpp"
#include "ml/network/self_test/parity.hpp"

namespace crewpair {
namespace {

using testing::HasSubstr;

std::string device_with(const CudaApi& api) {
    return open_device(DeviceChoice::automatic, 1, [&] { return make_cuda_backend(api); }).note;
}

/// What the first of the self-tests finds wrong.
std::string complaint(const CudaApi& api = load_cuda_api()) {
    try {
        compare_training(*make_cuda_backend(api));
        return "";
    } catch (const DeviceError& error) {
        return error.what();
    }
}

/// The compiled code, with every match in one kernel replaced.
std::string ptx_with(const std::string& kernel, const std::string& pattern, const std::string& replacement) {
    const std::string ptx = fake::compiled_ptx();
    const std::size_t start = ptx.find(fmt::format("6kernel{}{}E", kernel.size(), kernel));
    const std::size_t end = ptx.find("\n}", start);
    const std::string body = ptx.substr(start, end - start);
    const std::string changed = std::regex_replace(body, std::regex(pattern), replacement);
    EXPECT_NE(changed, body) << kernel << " has no " << pattern;
    return ptx.substr(0, start) + changed + ptx.substr(end);
}

class SelfTestOnDouble : public testing::TestWithParam<int> {};

TEST_P(SelfTestOnDouble, PassesAndFreesEverything) {
    EXPECT_NO_THROW(self_tests(Extent::brief)[GetParam()].run(*open_gpu()));
    EXPECT_EQ(fake::live_allocations(), 0);
    EXPECT_EQ(fake::live_cudnn_objects(), 0);
}

INSTANTIATE_TEST_SUITE_P(, SelfTestOnDouble, testing::Range<int>(0, self_tests(Extent::brief).size()),
                         [](const auto& test) { return self_tests(Extent::brief)[test.param].name; });

TEST(PlantedFault, InTheResultOfAnyKernelIsCaught) {
    const std::array kernels{"Fill",
                             "AddBias",
                             "Gate",
                             "Drop",
                             "CopyColumns",
                             "Embed",
                             "EmbedBackward",
                             "Match",
                             "MatchBackwardToHead",
                             "MatchBackwardToChannels",
                             "Heads",
                             "Adam",
                             "Adadelta",
                             "Adagrad",
                             "RmsProp"};
    ASSERT_EQ(kernels.size(), std::variant_size_v<kernel::Any>);
    for (const char* kernel : kernels) {
        // It stores a hundredth too much.
        const fake::Sabotage fault(ptx_with(kernel, R"((st\.global\.f32\s+\[[^\]]+\]), (\S+);)",
                                            "add.rn.f32 %wrong, $2, 0f3C23D70A;\n$1, %wrong;"));
        EXPECT_THAT(complaint(), HasSubstr("on the CPU")) << kernel;
    }
    EXPECT_EQ(complaint(), "");
}

TEST(PlantedFault, InAKernelsIndexIsCaught) {
    const auto found_with = [](const std::string& pattern, const std::string& replacement) {
        const fake::Sabotage fault(ptx_with("AddBias", pattern, replacement));
        return complaint();
    };
    EXPECT_THAT(found_with(R"(setp\.ge)", "setp.gt"), HasSubstr("outside device memory in for_each_cell"));
    EXPECT_THAT(found_with(R"(%ctaid\.x)", "0"), HasSubstr("a race between two threads"));
    EXPECT_THAT(found_with(", 4;", ", 2;"), HasSubstr("a misaligned access"));
}

TEST(PlantedFault, InAStrideIsCaught) {
    static const CudaApi sound = load_cuda_api();
    CudaApi api = sound;
    api.cudnnSetTensor4dDescriptor = [](auto tensor, auto /*format*/, auto type, int n, int c, int h, int w) {
        return sound.cudnnSetTensor4dDescriptor(tensor, CUDNN_TENSOR_NCHW, type, n, c, h, w);
    };
    EXPECT_THAT(complaint(api), HasSubstr("on the CPU"));

    api = sound;
    api.cudnnSetConvolution2dDescriptor = [](auto how, int pad_h, int pad_w, int u, int v, auto... rest) {
        return sound.cudnnSetConvolution2dDescriptor(how, pad_h, pad_w, u, v + 1, rest...);
    };
    EXPECT_THAT(complaint(api), HasSubstr("cuDNN gives a layer the shape"));

    api = sound;
    api.cublasSgemm_v2 = [](auto handle, auto op_a, auto op_b, int m, int n, int k, auto alpha, auto a, int lda,
                            auto... rest) {
        return sound.cublasSgemm_v2(handle, op_a, op_b, m, n, k, alpha, a, lda + 1, rest...);
    };
    EXPECT_THAT(complaint(api), HasSubstr("cuBLAS failed"));

    const fake::Sabotage fault(ptx_with("CopyColumns", ", 4;", ", 8;"));
    EXPECT_THAT(complaint(), HasSubstr("outside device memory"));
}

TEST(PlantedFault, InALaunchShapeIsCaught) {
    const auto found_with = [](const fake::Sabotage::Reshape& reshape) {
        const fake::Sabotage fault(reshape);
        return complaint();
    };
    EXPECT_EQ(found_with([](dim3& grid, dim3& /*block*/) { ++grid.x; }), "");
    EXPECT_NE(found_with(fake::drop_last_block), "");
    EXPECT_THAT(found_with([](dim3& grid, dim3& /*block*/) { std::swap(grid.x, grid.y); }), HasSubstr("a race"));
    EXPECT_THAT(found_with([](dim3& /*grid*/, dim3& block) { block.x *= 8; }), HasSubstr("an invalid shape"));
}

TEST(CudaHostCode, IsChosenOnlyIfAForwardPassWorksAndAgrees) {
    CudaApi api = load_cuda_api();
    EXPECT_EQ(device_with(api), "a GPU");
    api.cudnnPoolingForward = [](auto, auto, auto, auto, auto, auto, auto, auto) { return CUDNN_STATUS_SUCCESS; };
    EXPECT_THAT(device_with(api), HasSubstr("the CPU, because a forward pass gave"));
    api.cudnnConvolutionForward = [](auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto, auto) {
        return CUDNN_STATUS_NOT_SUPPORTED;
    };
    EXPECT_THAT(device_with(api), HasSubstr("the CPU, because cuDNN failed in a convolution"));
    EXPECT_EQ(fake::live_allocations(), 0);
}

TEST(CudaHostCode, AddsUpAnEmbeddingsGradientInTheOrderOfItsUses) {
    constexpr float swallows_one = 1e8F;
    constexpr int table_rows = 3;
    constexpr int dimensions = 1;
    const std::vector<std::int32_t> names{2, 0, 2, 2};
    const std::vector<float> out_gradient{swallows_one, 5, -swallows_one, 1};
    for (const auto& backend : {make_cpu_backend(), make_cuda_backend(load_cuda_api())}) {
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

TEST(CudaHostCode, SaysWhatToDoWhenTheDeviceIsFull) {
    CudaApi api = load_cuda_api();
    api.cudaMalloc = [](void** /*address*/, std::size_t /*bytes*/) { return cudaErrorMemoryAllocation; };
    EXPECT_THAT(device_with(api), HasSubstr("out of memory; give --device cpu"));
}

TEST(CudaDouble, RefusesHostMemoryAndShortBuffers) {
    const auto backend = make_cuda_backend(load_cuda_api());
    std::vector<float> host(12);
    const Buffer<float> twelve(*backend, host);
    const Buffer<float> five(*backend, 5);
    const Buffer<float> six(*backend, 6);
    backend->pool({1, 4, 3}, twelve.data(), six.data());
    EXPECT_THROW(backend->pool({1, 4, 3}, host.data(), six.data()), DeviceError);
    EXPECT_THROW(backend->pool({1, 4, 3}, twelve.data(), five.data()), DeviceError);
    EXPECT_THROW(backend->multiply({2, 3, 4}, twelve.data(), twelve.data(), five.data()), DeviceError);
}

}  // namespace
}  // namespace crewpair
