#include "cuda_double/descriptors.hpp"

#include <algorithm>
#include <tuple>

namespace crewpair::fake {
namespace {

int live_objects = 0;

template <class Object>
cudnnStatus_t create(Object** handle) {
    *handle = new Object();
    ++live_objects;
    return CUDNN_STATUS_SUCCESS;
}

template <class Object>
cudnnStatus_t destroy(Object* handle) {
    delete handle;
    --live_objects;
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t set_tensor(cudnnTensorDescriptor_t tensor, cudnnTensorFormat_t format, cudnnDataType_t type, int n, int c,
                         int h, int w) {
    if (std::min({n, c, h, w}) <= 0) return CUDNN_STATUS_BAD_PARAM;
    if (type != CUDNN_DATA_FLOAT || format == CUDNN_TENSOR_NCHW_VECT_C) return CUDNN_STATUS_NOT_SUPPORTED;
    *tensor = {{n, c, h, w}, format};
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t set_convolution(cudnnConvolutionDescriptor_t convolution, int pad_h, int pad_w, int u, int v,
                              int dilation_h, int dilation_w, cudnnConvolutionMode_t mode, cudnnDataType_t type) {
    if (std::min(pad_h, pad_w) < 0 || std::min({u, v, dilation_h, dilation_w}) <= 0) return CUDNN_STATUS_BAD_PARAM;
    if (type != CUDNN_DATA_FLOAT) return CUDNN_STATUS_NOT_SUPPORTED;
    *convolution = {{pad_h, pad_w}, {u, v}, {dilation_h, dilation_w}, mode == CUDNN_CONVOLUTION};
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t set_pooling(cudnnPoolingDescriptor_t pooling, cudnnPoolingMode_t mode, cudnnNanPropagation_t /*nan*/,
                          int height, int width, int pad_h, int pad_w, int stride_h, int stride_w) {
    if (std::min({height, width, stride_h, stride_w}) <= 0) return CUDNN_STATUS_BAD_PARAM;
    if (mode != CUDNN_POOLING_MAX_DETERMINISTIC || pad_h != 0 || pad_w != 0) return CUDNN_STATUS_NOT_SUPPORTED;
    *pooling = {{height, width}, {stride_h, stride_w}};
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t report(const std::array<int, 4>& dims, int* n, int* c, int* h, int* w) {
    std::tie(*n, *c, *h, *w) = std::tuple_cat(dims);
    return *std::min_element(dims.begin(), dims.end()) > 0 ? CUDNN_STATUS_SUCCESS : CUDNN_STATUS_BAD_PARAM;
}

}  // namespace

int live_cudnn_objects() {
    return live_objects;
}

void install_cudnn_descriptors(CudaApi& api) {
    api.cudnnGetErrorString = [](cudnnStatus_t /*status*/) { return "the double refused the call"; };
    api.cudnnCreate = create;
    api.cudnnDestroy = destroy;
    api.cudnnCreateTensorDescriptor = create;
    api.cudnnDestroyTensorDescriptor = destroy;
    api.cudnnCreateFilterDescriptor = create;
    api.cudnnDestroyFilterDescriptor = destroy;
    api.cudnnCreateConvolutionDescriptor = create;
    api.cudnnDestroyConvolutionDescriptor = destroy;
    api.cudnnCreatePoolingDescriptor = create;
    api.cudnnDestroyPoolingDescriptor = destroy;
    api.cudnnSetTensor4dDescriptor = set_tensor;
    api.cudnnSetFilter4dDescriptor = [](auto filter, auto type, auto format, int k, int c, int r, int s) {
        return set_tensor(filter, format, type, k, c, r, s);
    };
    api.cudnnSetConvolution2dDescriptor = set_convolution;
    api.cudnnSetConvolutionMathType = [](auto convolution, auto math) {
        convolution->math = math;
        return CUDNN_STATUS_SUCCESS;
    };
    api.cudnnSetPooling2dDescriptor = set_pooling;
    api.cudnnGetConvolution2dForwardOutputDim = [](auto convolution, auto x, auto filter, int* n, int* c, int* h,
                                                   int* w) {
        if (convolution->stride[0] == 0 || x->dims[1] != filter->dims[1]) return CUDNN_STATUS_BAD_PARAM;
        return report(convolution->output(*x, *filter), n, c, h, w);
    };
    api.cudnnGetPooling2dForwardOutputDim = [](auto pooling, auto x, int* n, int* c, int* h, int* w) {
        return pooling->stride[0] == 0 ? CUDNN_STATUS_BAD_PARAM : report(pooling->output(*x), n, c, h, w);
    };
    api.cudnnDeriveBNTensorDescriptor = [](auto derived, auto x, cudnnBatchNormMode_t mode) {
        if (mode != CUDNN_BATCHNORM_PER_ACTIVATION) return CUDNN_STATUS_NOT_SUPPORTED;
        return set_tensor(derived, x->format, CUDNN_DATA_FLOAT, 1, x->dims[1], x->dims[2], x->dims[3]);
    };
}

}  // namespace crewpair::fake
