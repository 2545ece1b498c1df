#pragma once

#include <cublas_v2.h>
#include <cuda_runtime_api.h>
#include <cudnn.h>

#include "ml/network/kernels.hpp"

#define CREWPAIR_RUNTIME_CALLS(CALL) CALL(cudaMalloc) CALL(cudaFree) CALL(cudaMemcpy) CALL(cudaGetErrorString)

#define CREWPAIR_CUBLAS_CALLS(CALL) CALL(cublasCreate_v2) CALL(cublasDestroy_v2) CALL(cublasSgemm_v2)

/// These work without a GPU.
#define CREWPAIR_CUDNN_DESCRIPTOR_CALLS(CALL)   \
    CALL(cudnnGetErrorString)                   \
    CALL(cudnnCreateTensorDescriptor)           \
    CALL(cudnnSetTensor4dDescriptor)            \
    CALL(cudnnDestroyTensorDescriptor)          \
    CALL(cudnnCreateFilterDescriptor)           \
    CALL(cudnnSetFilter4dDescriptor)            \
    CALL(cudnnDestroyFilterDescriptor)          \
    CALL(cudnnCreateConvolutionDescriptor)      \
    CALL(cudnnSetConvolution2dDescriptor)       \
    CALL(cudnnSetConvolutionMathType)           \
    CALL(cudnnGetConvolution2dForwardOutputDim) \
    CALL(cudnnDestroyConvolutionDescriptor)     \
    CALL(cudnnCreatePoolingDescriptor)          \
    CALL(cudnnSetPooling2dDescriptor)           \
    CALL(cudnnGetPooling2dForwardOutputDim)     \
    CALL(cudnnDestroyPoolingDescriptor)         \
    CALL(cudnnDeriveBNTensorDescriptor)

#define CREWPAIR_CUDNN_DEVICE_CALLS(CALL)                \
    CALL(cudnnCreate)                                    \
    CALL(cudnnDestroy)                                   \
    CALL(cudnnGetConvolutionForwardAlgorithm_v7)         \
    CALL(cudnnGetConvolutionBackwardDataAlgorithm_v7)    \
    CALL(cudnnGetConvolutionBackwardFilterAlgorithm_v7)  \
    CALL(cudnnGetConvolutionForwardWorkspaceSize)        \
    CALL(cudnnGetConvolutionBackwardDataWorkspaceSize)   \
    CALL(cudnnGetConvolutionBackwardFilterWorkspaceSize) \
    CALL(cudnnConvolutionForward)                        \
    CALL(cudnnConvolutionBackwardData)                   \
    CALL(cudnnConvolutionBackwardFilter)                 \
    CALL(cudnnPoolingForward)                            \
    CALL(cudnnPoolingBackward)                           \
    CALL(cudnnBatchNormalizationForwardTraining)         \
    CALL(cudnnBatchNormalizationForwardInference)        \
    CALL(cudnnBatchNormalizationBackward)

namespace crewpair {

/// Every call into NVIDIA's libraries. They are bound at run time, so that the program starts where they are
/// missing, and so that tests can put a double in their place.
struct CudaApi {
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the member's name.
#define CREWPAIR_DECLARE(name) decltype(&::name) name = nullptr;
    CREWPAIR_RUNTIME_CALLS(CREWPAIR_DECLARE)
    CREWPAIR_CUBLAS_CALLS(CREWPAIR_DECLARE)
    CREWPAIR_CUDNN_DESCRIPTOR_CALLS(CREWPAIR_DECLARE)
    CREWPAIR_CUDNN_DEVICE_CALLS(CREWPAIR_DECLARE)
#undef CREWPAIR_DECLARE
    cudaError_t (*launch)(const kernel::Any& body, int rows, int columns) = nullptr;
};

/// It needs the libraries but no GPU. Throws DeviceError. It is alone in its file, so that tests can link another.
[[nodiscard]] CudaApi load_cuda_api();

/// Starts one GPU thread for each cell of the grid.
cudaError_t launch_on_gpu(const kernel::Any& body, int rows, int columns);

}  // namespace crewpair
