#pragma once

#include <array>

#include "cuda_double/cuda_double.hpp"

// cuDNN's headers leave these types open.

struct cudnnContext {};

/// All dimensions are zero until it is set.
struct cudnnTensorStruct {
    /// N, C, H and W, whatever the layout.
    std::array<int, 4> dims{};
    cudnnTensorFormat_t format = CUDNN_TENSOR_NCHW;

    [[nodiscard]] int size() const { return dims[0] * dims[1] * dims[2] * dims[3]; }
    [[nodiscard]] int offset(const std::array<int, 4>& at) const {
        const auto [n, c, h, w] = at;
        return format == CUDNN_TENSOR_NCHW ? ((n * dims[1] + c) * dims[2] + h) * dims[3] + w
                                           : ((n * dims[2] + h) * dims[3] + w) * dims[1] + c;
    }
    /// The coordinates of the cell with this number, counted in NCHW order.
    [[nodiscard]] std::array<int, 4> cell(int i) const {
        return {i / (dims[1] * dims[2] * dims[3]), i / (dims[2] * dims[3]) % dims[1], i / dims[3] % dims[2],
                i % dims[3]};
    }
    bool operator==(const cudnnTensorStruct&) const = default;
};

/// K, C, R and S take the places of N, C, H and W.
struct cudnnFilterStruct : cudnnTensorStruct {};

/// Each pair is for the height and the width.
struct cudnnConvolutionStruct {
    std::array<int, 2> padding{};
    std::array<int, 2> stride{};
    std::array<int, 2> dilation{};
    bool flips_filter = false;
    cudnnMathType_t math = CUDNN_DEFAULT_MATH;

    [[nodiscard]] std::array<int, 4> output(const cudnnTensorStruct& x, const cudnnFilterStruct& w) const {
        const auto extent = [&](int axis) {
            return 1 + (x.dims[2 + axis] + 2 * padding[axis] - ((w.dims[2 + axis] - 1) * dilation[axis] + 1)) /
                           stride[axis];
        };
        return {x.dims[0], w.dims[0], extent(0), extent(1)};
    }
};

struct cudnnPoolingStruct {
    std::array<int, 2> window{};
    std::array<int, 2> stride{};

    [[nodiscard]] std::array<int, 4> output(const cudnnTensorStruct& x) const {
        return {x.dims[0], x.dims[1], 1 + (x.dims[2] - window[0]) / stride[0], 1 + (x.dims[3] - window[1]) / stride[1]};
    }
};
