// All of cuDNN's classic calls that compute are in this file: version 9 deprecates them.
#include "ml/network/cuda/cuda_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "ml/network/cuda/cudnn_descriptors.hpp"

namespace crewpair {
namespace {

constexpr float one = 1;
constexpr float zero = 0;

/// The first algorithm in cuDNN's own ranking that supports the shapes, gives the same bits each time, and needs no
/// tensor cores.
template <class Performance, class Ask>
auto choose_algorithm(const CudaApi& api, const Ask& ask) {
    std::array<Performance, 16> ranking{};
    int count = 0;
    check(api, ask(static_cast<int>(ranking.size()), &count, ranking.data()), "ranking convolution algorithms");
    const auto found = std::find_if(ranking.begin(), ranking.begin() + count, [](const Performance& entry) {
        return entry.status == CUDNN_STATUS_SUCCESS && entry.determinism == CUDNN_DETERMINISTIC &&
               (entry.mathType == CUDNN_FMA_MATH || entry.mathType == CUDNN_DEFAULT_MATH);
    });
    if (found == ranking.begin() + count) throw DeviceError("cuDNN has no algorithm for a convolution");
    return found->algo;
}

struct ConvolutionPlan : ConvolutionDescriptors {
    ConvolutionPlan(const CudaApi& api, cudnnHandle_t cudnn, const ConvolutionShape& shape)
        : ConvolutionDescriptors(api, shape) {
        auto* const x = in.get();
        auto* const y = out.get();
        auto* const w = filter.get();
        auto* const how = convolution.get();
        forward = choose_algorithm<cudnnConvolutionFwdAlgoPerf_t>(api, [&](auto... list) {
            return api.cudnnGetConvolutionForwardAlgorithm_v7(cudnn, x, w, how, y, list...);
        });
        to_data = choose_algorithm<cudnnConvolutionBwdDataAlgoPerf_t>(api, [&](auto... list) {
            return api.cudnnGetConvolutionBackwardDataAlgorithm_v7(cudnn, w, y, how, x, list...);
        });
        to_filter = choose_algorithm<cudnnConvolutionBwdFilterAlgoPerf_t>(api, [&](auto... list) {
            return api.cudnnGetConvolutionBackwardFilterAlgorithm_v7(cudnn, x, y, how, w, list...);
        });
        std::array<std::size_t, 3> bytes{};
        const char* step = "sizing a workspace";
        check(api, api.cudnnGetConvolutionForwardWorkspaceSize(cudnn, x, w, how, y, forward, &bytes[0]), step);
        check(api, api.cudnnGetConvolutionBackwardDataWorkspaceSize(cudnn, w, y, how, x, to_data, &bytes[1]), step);
        check(api, api.cudnnGetConvolutionBackwardFilterWorkspaceSize(cudnn, x, y, how, w, to_filter, &bytes[2]), step);
        workspace_bytes = *std::max_element(bytes.begin(), bytes.end());
    }

    cudnnConvolutionFwdAlgo_t forward;
    cudnnConvolutionBwdDataAlgo_t to_data;
    cudnnConvolutionBwdFilterAlgo_t to_filter;
    std::size_t workspace_bytes;
};

class CudaBackend final : public Backend {
public:
    explicit CudaBackend(const CudaApi& api)
        : api_(api),
          cudnn_(nullptr, api.cudnnDestroy),
          cublas_(nullptr, api.cublasDestroy_v2),
          workspace_(nullptr, api.cudaFree) {
        cudnnHandle_t cudnn = nullptr;
        check(api_, api_.cudnnCreate(&cudnn), "starting");
        cudnn_.reset(cudnn);
        cublasHandle_t cublas = nullptr;
        check_cublas(api_.cublasCreate_v2(&cublas));
        cublas_.reset(cublas);
    }

    void* allocate(std::size_t bytes) override {
        void* memory = nullptr;
        check_runtime(api_.cudaMalloc(&memory, bytes));
        return memory;
    }
    void release(void* memory) noexcept override { api_.cudaFree(memory); }
    void upload(void* to, const void* from, std::size_t bytes) override {
        check_runtime(api_.cudaMemcpy(to, from, bytes, cudaMemcpyHostToDevice));
    }
    void download(void* to, const void* from, std::size_t bytes) override {
        check_runtime(api_.cudaMemcpy(to, from, bytes, cudaMemcpyDeviceToHost));
    }

    void run(const kernel::Any& body, int rows, int columns) override {
        if (rows > 0 && columns > 0) check_runtime(api_.launch(body, rows, columns));
    }

    /// cuBLAS is column-major, so it sees every matrix transposed, and b' a' gives c'.
    void multiply(const Product& shape, const float* a, const float* b, float* c) override {
        check_cublas(api_.cublasSgemm_v2(cublas_.get(), shape.transpose_b ? CUBLAS_OP_T : CUBLAS_OP_N,
                                         shape.transpose_a ? CUBLAS_OP_T : CUBLAS_OP_N, shape.columns, shape.rows,
                                         shape.depth, &one, b, shape.transpose_b ? shape.depth : shape.columns, a,
                                         shape.transpose_a ? shape.rows : shape.depth, &zero, c, shape.columns));
    }

    void convolve(const ConvolutionShape& shape, const float* x, const float* w, float* y) override {
        const ConvolutionPlan& plan = plan_for(shape);
        check(api_,
              api_.cudnnConvolutionForward(cudnn_.get(), &one, plan.in.get(), x, plan.filter.get(), w,
                                           plan.convolution.get(), plan.forward, workspace_.get(), workspace_bytes_,
                                           &zero, plan.out.get(), y),
              "a convolution");
    }

    void convolve_backward(const ConvolutionShape& shape, const float* x, const float* w, const float* dy, float* dx,
                           float* dw) override {
        const ConvolutionPlan& plan = plan_for(shape);
        check(api_,
              api_.cudnnConvolutionBackwardFilter(cudnn_.get(), &one, plan.in.get(), x, plan.out.get(), dy,
                                                  plan.convolution.get(), plan.to_filter, workspace_.get(),
                                                  workspace_bytes_, &zero, plan.filter.get(), dw),
              "the gradient of a filter");
        check(api_,
              api_.cudnnConvolutionBackwardData(cudnn_.get(), &one, plan.filter.get(), w, plan.out.get(), dy,
                                                plan.convolution.get(), plan.to_data, workspace_.get(),
                                                workspace_bytes_, &zero, plan.in.get(), dx),
              "the gradient of a convolution");
    }

    void pool(const Sequences& in, const float* x, float* y) override {
        const PoolingDescriptors shapes(api_, in);
        check(api_,
              api_.cudnnPoolingForward(cudnn_.get(), shapes.pooling.get(), &one, shapes.in.get(), x, &zero,
                                       shapes.out.get(), y),
              "a pooling");
    }

    void pool_backward(const Sequences& in, const float* x, const float* y, const float* dy, float* dx) override {
        const PoolingDescriptors shapes(api_, in);
        check(api_,
              api_.cudnnPoolingBackward(cudnn_.get(), shapes.pooling.get(), &one, shapes.out.get(), y, shapes.out.get(),
                                        dy, shapes.in.get(), x, &zero, shapes.in.get(), dx),
              "the gradient of a pooling");
    }

    void normalise(const Normalisation& state, bool training, const float* x, float* y) override {
        const NormalisationDescriptors shapes(api_, state.batch, state.width);
        auto* const rows = shapes.rows.get();
        const cudnnStatus_t status = training ? api_.cudnnBatchNormalizationForwardTraining(
                                                    cudnn_.get(), NormalisationDescriptors::mode, &one, &zero, rows, x,
                                                    rows, y, shapes.per_column.get(), state.scale, state.shift,
                                                    Normalisation::momentum, state.running_mean, state.running_variance,
                                                    Normalisation::epsilon, state.mean, state.inverse_deviation)
                                              : api_.cudnnBatchNormalizationForwardInference(
                                                    cudnn_.get(), NormalisationDescriptors::mode, &one, &zero, rows, x,
                                                    rows, y, shapes.per_column.get(), state.scale, state.shift,
                                                    state.running_mean, state.running_variance, Normalisation::epsilon);
        check(api_, status, "a normalisation");
    }

    void normalise_backward(const Normalisation& state, const float* x, const float* dy, float* dx, float* dscale,
                            float* dshift) override {
        const NormalisationDescriptors shapes(api_, state.batch, state.width);
        auto* const rows = shapes.rows.get();
        check(api_,
              api_.cudnnBatchNormalizationBackward(cudnn_.get(), NormalisationDescriptors::mode, &one, &zero, &one,
                                                   &zero, rows, x, rows, dy, rows, dx, shapes.per_column.get(),
                                                   state.scale, dscale, dshift, Normalisation::epsilon, state.mean,
                                                   state.inverse_deviation),
              "the gradient of a normalisation");
    }

private:
    void check_runtime(cudaError_t status) const {
        if (status == cudaErrorMemoryAllocation)
            throw DeviceError("the GPU is out of memory; give --device cpu, or run fewer processes on it");
        if (status != cudaSuccess) throw DeviceError(fmt::format("CUDA failed: {}", api_.cudaGetErrorString(status)));
    }

    static void check_cublas(cublasStatus_t status) {
        if (status != CUBLAS_STATUS_SUCCESS) {
            throw DeviceError(fmt::format("cuBLAS failed with the status {}", static_cast<int>(status)));
        }
    }

    /// Also makes the workspace large enough for it.
    const ConvolutionPlan& plan_for(const ConvolutionShape& shape) {
        const std::array key{shape.in.batch, shape.in.length, shape.in.channels, shape.filters, shape.taps};
        const ConvolutionPlan& plan = plans_.try_emplace(key, api_, cudnn_.get(), shape).first->second;
        if (plan.workspace_bytes > workspace_bytes_) {
            workspace_.reset(allocate(plan.workspace_bytes));
            workspace_bytes_ = plan.workspace_bytes;
        }
        return plan;
    }

    CudaApi api_;
    Owned<cudnnHandle_t> cudnn_;
    std::unique_ptr<cublasContext, cublasStatus_t (*)(cublasHandle_t)> cublas_;
    std::unique_ptr<void, cudaError_t (*)(void*)> workspace_;
    std::size_t workspace_bytes_ = 0;
    std::map<std::array<int, 5>, ConvolutionPlan> plans_;
};

}  // namespace

std::unique_ptr<Backend> make_cuda_backend(const CudaApi& api) {
    return std::make_unique<CudaBackend>(api);
}

}  // namespace crewpair
