#include "ml/network/cuda/cudnn_descriptors.hpp"

#include <fmt/format.h>

namespace crewpair {
namespace {

template <class Handle>
Owned<Handle> create(const CudaApi& api, cudnnStatus_t (*make)(Handle*), cudnnStatus_t (*destroy)(Handle)) {
    Handle handle = nullptr;
    check(api, make(&handle), "creating a descriptor");
    return {handle, destroy};
}

Owned<cudnnTensorDescriptor_t> describe(const CudaApi& api, const Sequences& shape,
                                        cudnnTensorFormat_t format = CUDNN_TENSOR_NHWC) {
    auto tensor = create(api, api.cudnnCreateTensorDescriptor, api.cudnnDestroyTensorDescriptor);
    check(api,
          api.cudnnSetTensor4dDescriptor(tensor.get(), format, CUDNN_DATA_FLOAT, shape.batch, shape.channels, 1,
                                         shape.length),
          "describing a tensor");
    return tensor;
}

struct Image {
    int n = 0;
    int c = 0;
    int h = 0;
    int w = 0;

    void expect(const Sequences& shape) const {
        if (n == shape.batch && c == shape.channels && h == 1 && w == shape.length) return;
        throw DeviceError(fmt::format("cuDNN gives a layer the shape {}x{}x{}x{}, and the network {}x{}x1x{}", n, c, h,
                                      w, shape.batch, shape.channels, shape.length));
    }
};

}  // namespace

void check(const CudaApi& api, cudnnStatus_t status, const char* step) {
    if (status == CUDNN_STATUS_SUCCESS) return;
    throw DeviceError(fmt::format("cuDNN failed in {}: {}", step, api.cudnnGetErrorString(status)));
}

ConvolutionDescriptors::ConvolutionDescriptors(const CudaApi& api, const ConvolutionShape& shape)
    : in(describe(api, shape.in)),
      out(describe(api, shape.out())),
      filter(create(api, api.cudnnCreateFilterDescriptor, api.cudnnDestroyFilterDescriptor)),
      convolution(create(api, api.cudnnCreateConvolutionDescriptor, api.cudnnDestroyConvolutionDescriptor)) {
    check(api,
          api.cudnnSetFilter4dDescriptor(filter.get(), CUDNN_DATA_FLOAT, CUDNN_TENSOR_NHWC, shape.filters,
                                         shape.in.channels, 1, shape.taps),
          "describing a filter");
    check(api,
          api.cudnnSetConvolution2dDescriptor(convolution.get(), 0, shape.padding(), 1, 1, 1, 1,
                                              CUDNN_CROSS_CORRELATION, CUDNN_DATA_FLOAT),
          "describing a convolution");
    // The default may round to TF32, and the results would then differ from the processor's.
    check(api, api.cudnnSetConvolutionMathType(convolution.get(), CUDNN_FMA_MATH), "choosing the arithmetic");
    Image image;
    check(api,
          api.cudnnGetConvolution2dForwardOutputDim(convolution.get(), in.get(), filter.get(), &image.n, &image.c,
                                                    &image.h, &image.w),
          "shaping a convolution");
    image.expect(shape.out());
}

PoolingDescriptors::PoolingDescriptors(const CudaApi& api, const Sequences& shape)
    : in(describe(api, shape)),
      out(describe(api, pooled(shape))),
      pooling(create(api, api.cudnnCreatePoolingDescriptor, api.cudnnDestroyPoolingDescriptor)) {
    check(api,
          api.cudnnSetPooling2dDescriptor(pooling.get(), CUDNN_POOLING_MAX_DETERMINISTIC, CUDNN_PROPAGATE_NAN, 1, 2, 0,
                                          0, 1, 2),
          "describing a pooling");
    Image image;
    check(api, api.cudnnGetPooling2dForwardOutputDim(pooling.get(), in.get(), &image.n, &image.c, &image.h, &image.w),
          "shaping a pooling");
    image.expect(pooled(shape));
}

NormalisationDescriptors::NormalisationDescriptors(const CudaApi& api, int batch, int width)
    : rows(describe(api, {batch, 1, width}, CUDNN_TENSOR_NCHW)),
      per_column(create(api, api.cudnnCreateTensorDescriptor, api.cudnnDestroyTensorDescriptor)) {
    check(api, api.cudnnDeriveBNTensorDescriptor(per_column.get(), rows.get(), mode), "describing a normalisation");
}

}  // namespace crewpair
