#pragma once

#include <memory>

#include "ml/network/backend.hpp"
#include "ml/network/cuda/cuda_api.hpp"

namespace crewpair {

/// A cuDNN object with the call that destroys it.
template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, cudnnStatus_t (*)(Handle)>;

/// Throws DeviceError, which names `step`, unless the call succeeded.
void check(const CudaApi& api, cudnnStatus_t status, const char* step);

// A sequence is an NHWC image of height one. Each constructor asks cuDNN for the shape of the output, and throws
// DeviceError unless that is the network's.

struct ConvolutionDescriptors {
    ConvolutionDescriptors(const CudaApi& api, const ConvolutionShape& shape);

    Owned<cudnnTensorDescriptor_t> in;
    Owned<cudnnTensorDescriptor_t> out;
    Owned<cudnnFilterDescriptor_t> filter;
    Owned<cudnnConvolutionDescriptor_t> convolution;
};

struct PoolingDescriptors {
    PoolingDescriptors(const CudaApi& api, const Sequences& shape);

    Owned<cudnnTensorDescriptor_t> in;
    Owned<cudnnTensorDescriptor_t> out;
    Owned<cudnnPoolingDescriptor_t> pooling;
};

struct NormalisationDescriptors {
    static constexpr cudnnBatchNormMode_t mode = CUDNN_BATCHNORM_PER_ACTIVATION;

    NormalisationDescriptors(const CudaApi& api, int batch, int width);

    Owned<cudnnTensorDescriptor_t> rows;
    Owned<cudnnTensorDescriptor_t> per_column;
};

}  // namespace crewpair
