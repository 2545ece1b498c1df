#include <algorithm>
#include <cmath>
#include <vector>

#include "cuda_double/descriptors.hpp"
#include "cuda_double/device_memory.hpp"

namespace crewpair::fake {
namespace {

using Tensor = cudnnTensorDescriptor_t;
using Filter = cudnnFilterDescriptor_t;
using Convolution = cudnnConvolutionDescriptor_t;
using Values = std::vector<float>;

constexpr std::size_t workspace_needed = 1000;
/// The ranking lists two that must be passed over before this one.
constexpr int usable_algorithm = 2;

bool on_device(std::initializer_list<std::pair<const cudnnTensorStruct*, const void*>> tensors) {
    return std::all_of(tensors.begin(), tensors.end(), [](const auto& tensor) {
        return tensor.first->size() > 0 && is_device_memory(tensor.second, sizeof(float) * tensor.first->size());
    });
}

float at(const void* tensor, int offset) {
    return floats(tensor)[offset];
}

/// out = alpha result + beta out, where `out` is not read if beta is zero. The factors are on the host.
void blend(const void* alpha, const Values& result, const void* beta, void* out) {
    const float of_result = *static_cast<const float*>(alpha);
    const float of_old = *static_cast<const float*>(beta);
    for (int i = 0; i < static_cast<int>(result.size()); ++i)
        floats(out)[i] = of_result * result[i] + (of_old == 0 ? 0 : of_old * at(out, i));
}

bool fits(cudnnHandle_t handle, Tensor x, Filter w, Convolution how, Tensor y) {
    return handle != nullptr && how->stride[0] > 0 && x->dims[1] == w->dims[1] && how->output(*x, *w) == y->dims &&
           x->format == w->format && x->format == y->format && how->math == CUDNN_FMA_MATH;
}

template <class Performance>
cudnnStatus_t rank(bool shapes_fit, int wanted, int* count, Performance* ranking) {
    if (!shapes_fit || wanted <= usable_algorithm) return CUDNN_STATUS_BAD_PARAM;
    *count = usable_algorithm + 1;
    for (int i = 0; i < *count; ++i) {
        ranking[i].algo = static_cast<decltype(ranking->algo)>(i);
        ranking[i].status = i == 0 ? CUDNN_STATUS_NOT_SUPPORTED : CUDNN_STATUS_SUCCESS;
        ranking[i].determinism = CUDNN_DETERMINISTIC;
        ranking[i].mathType = i == 1 ? CUDNN_TENSOR_OP_MATH : CUDNN_FMA_MATH;
    }
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t size_workspace(bool shapes_fit, int algorithm, std::size_t* bytes) {
    *bytes = workspace_needed;
    return shapes_fit && algorithm == usable_algorithm ? CUDNN_STATUS_SUCCESS : CUDNN_STATUS_BAD_PARAM;
}

/// The three convolution calls sum the same products, each into another of the three tensors.
struct ConvolutionCall {
    enum Role { input, filter, output };

    cudnnHandle_t handle;
    Tensor x;
    Filter w;
    Convolution how;
    Tensor y;
    std::array<const void*, 3> data;
    int algorithm;
    void* workspace;
    std::size_t workspace_bytes;

    cudnnStatus_t into(Role result, const void* alpha, const void* beta, void* out) const {
        if (!fits(handle, x, w, how, y) || !on_device({{x, data[input]}, {w, data[filter]}, {y, data[output]}}) ||
            algorithm != usable_algorithm || workspace_bytes < workspace_needed ||
            !is_device_memory(workspace, workspace_bytes)) {
            return CUDNN_STATUS_BAD_PARAM;
        }
        Values sums(std::array{x->size(), w->size(), y->size()}[result]);
        const int one = (result + 1) % 3;
        const int other = (result + 2) % 3;
        const float* const ones = floats(data[one]);
        const float* const others = floats(data[other]);
        const int taps = w->dims[2] * w->dims[3];
        for (int term = 0; term < y->size() * taps; ++term) {
            const auto [n, k, p, q] = y->cell(term / taps);
            const int r = term % taps / w->dims[3];
            const int s = term % w->dims[3];
            const int row =
                p * how->stride[0] - how->padding[0] + how->dilation[0] * (how->flips_filter ? w->dims[2] - 1 - r : r);
            const int column =
                q * how->stride[1] - how->padding[1] + how->dilation[1] * (how->flips_filter ? w->dims[3] - 1 - s : s);
            if (row < 0 || row >= x->dims[2] || column < 0 || column >= x->dims[3]) continue;
            const std::array first{x->offset({n, 0, row, column}), w->offset({k, 0, r, s}), y->offset({n, k, p, q})};
            const std::array step{x->offset({0, 1, 0, 0}), w->offset({0, 1, 0, 0}), 0};
            for (int c = 0; c < x->dims[1]; ++c) {
                sums[first[result] + c * step[result]] +=
                    ones[first[one] + c * step[one]] * others[first[other] + c * step[other]];
            }
        }
        blend(alpha, sums, beta, out);
        return CUDNN_STATUS_SUCCESS;
    }
};

/// The offset in x of the first greatest value in the window of y's cell.
int winner(cudnnPoolingDescriptor_t pooling, Tensor x, const void* values, const std::array<int, 4>& cell) {
    int best = -1;
    for (int i = 0; i < pooling->window[0] * pooling->window[1]; ++i) {
        const int offset = x->offset({cell[0], cell[1], cell[2] * pooling->stride[0] + i / pooling->window[1],
                                      cell[3] * pooling->stride[1] + i % pooling->window[1]});
        if (best < 0 || at(values, offset) > at(values, best)) best = offset;
    }
    return best;
}

cudnnStatus_t pool(cudnnHandle_t /*handle*/, cudnnPoolingDescriptor_t pooling, const void* alpha, Tensor x,
                   const void* in, const void* beta, Tensor y, void* out) {
    if (pooling->output(*x) != y->dims || !on_device({{x, in}, {y, out}})) return CUDNN_STATUS_BAD_PARAM;
    Values result(y->size());
    for (int i = 0; i < y->size(); ++i) result[y->offset(y->cell(i))] = at(in, winner(pooling, x, in, y->cell(i)));
    blend(alpha, result, beta, out);
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t unpool(cudnnHandle_t /*handle*/, cudnnPoolingDescriptor_t pooling, const void* alpha, Tensor y,
                     const void* out, Tensor dy, const void* out_slopes, Tensor x, const void* in, const void* beta,
                     Tensor dx, void* in_slopes) {
    if (pooling->output(*x) != y->dims || *y != *dy || *x != *dx ||
        !on_device({{y, out}, {dy, out_slopes}, {x, in}, {dx, in_slopes}})) {
        return CUDNN_STATUS_BAD_PARAM;
    }
    Values result(x->size());
    for (int i = 0; i < y->size(); ++i) {
        const int source = winner(pooling, x, in, y->cell(i));
        if (at(in, source) != at(out, y->offset(y->cell(i)))) return CUDNN_STATUS_BAD_PARAM;
        result[source] += at(out_slopes, y->offset(y->cell(i)));
    }
    blend(alpha, result, beta, in_slopes);
    return CUDNN_STATUS_SUCCESS;
}

bool fits(cudnnBatchNormMode_t mode, Tensor x, Tensor y, Tensor statistics, double epsilon,
          std::initializer_list<const void*> arrays) {
    const auto is_there = [&](const void* array) { return on_device({{statistics, array}}); };
    return mode == CUDNN_BATCHNORM_PER_ACTIVATION && *x == *y && epsilon >= CUDNN_BN_MIN_EPSILON &&
           statistics->dims == std::array{1, x->dims[1], x->dims[2], x->dims[3]} &&
           std::all_of(arrays.begin(), arrays.end(), is_there);
}

cudnnStatus_t infer(cudnnHandle_t /*handle*/, cudnnBatchNormMode_t mode, const void* alpha, const void* beta, Tensor x,
                    const void* in, Tensor y, void* out, Tensor statistics, const void* scale, const void* bias,
                    const void* mean, const void* variance, double epsilon) {
    if (!fits(mode, x, y, statistics, epsilon, {scale, bias, mean, variance}) || !on_device({{x, in}, {y, out}}))
        return CUDNN_STATUS_BAD_PARAM;
    Values result(x->size());
    for (int i = 0; i < x->size(); ++i) {
        const int j = i % statistics->size();
        result[i] = at(bias, j) +
                    at(scale, j) * (at(in, i) - at(mean, j)) / std::sqrt(static_cast<float>(epsilon) + at(variance, j));
    }
    blend(alpha, result, beta, out);
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t train_forward(cudnnHandle_t /*handle*/, cudnnBatchNormMode_t mode, const void* alpha, const void* beta,
                            Tensor x, const void* in, Tensor y, void* out, Tensor statistics, const void* scale,
                            const void* bias, double factor, void* running_mean, void* running_variance, double epsilon,
                            void* saved_mean, void* saved_inverse) {
    const int count = x->dims[0];
    if (count < 2 || !on_device({{x, in}, {y, out}}) ||
        !fits(mode, x, y, statistics, epsilon,
              {scale, bias, running_mean, running_variance, saved_mean, saved_inverse})) {
        return CUDNN_STATUS_BAD_PARAM;
    }
    const int width = statistics->size();
    Values result(x->size());
    for (int j = 0; j < width; ++j) {
        double mean = 0;
        double squares = 0;
        for (int i = j; i < x->size(); i += width) mean += at(in, i) / static_cast<double>(count);
        for (int i = j; i < x->size(); i += width) squares += (at(in, i) - mean) * (at(in, i) - mean);
        const double inverse = 1 / std::sqrt(squares / count + epsilon);
        for (int i = j; i < x->size(); i += width)
            result[i] = at(bias, j) + at(scale, j) * (at(in, i) - mean) * inverse;
        floats(saved_mean)[j] = mean;
        floats(saved_inverse)[j] = inverse;
        floats(running_mean)[j] = at(running_mean, j) * (1 - factor) + mean * factor;
        floats(running_variance)[j] = at(running_variance, j) * (1 - factor) + squares / (count - 1) * factor;
    }
    blend(alpha, result, beta, out);
    return CUDNN_STATUS_SUCCESS;
}

cudnnStatus_t train_backward(cudnnHandle_t /*handle*/, cudnnBatchNormMode_t mode, const void* alpha, const void* beta,
                             const void* parameter_alpha, const void* parameter_beta, Tensor x, const void* in,
                             Tensor dy, const void* out_slopes, Tensor dx, void* in_slopes, Tensor statistics,
                             const void* scale, void* scale_slopes, void* bias_slopes, double epsilon, const void* mean,
                             const void* inverse) {
    if (*x != *dx || !on_device({{x, in}, {dy, out_slopes}, {dx, in_slopes}}) ||
        !fits(mode, x, dy, statistics, epsilon, {scale, scale_slopes, bias_slopes, mean, inverse})) {
        return CUDNN_STATUS_BAD_PARAM;
    }
    const int width = statistics->size();
    const auto standardised = [&](int i) { return (at(in, i) - at(mean, i % width)) * at(inverse, i % width); };
    Values by_input(x->size());
    Values by_scale(width);
    Values by_bias(width);
    for (int i = 0; i < x->size(); ++i) {
        by_scale[i % width] += at(out_slopes, i) * standardised(i);
        by_bias[i % width] += at(out_slopes, i);
        // Row by row through the Jacobian, which is not how the CPU back end does it.
        for (int other = i % width; other < x->size(); other += width) {
            const float jacobian =
                (other == i ? 1.0F : 0.0F) - (1 + standardised(i) * standardised(other)) / x->dims[0];
            by_input[i] += at(out_slopes, other) * at(scale, i % width) * at(inverse, i % width) * jacobian;
        }
    }
    blend(alpha, by_input, beta, in_slopes);
    blend(parameter_alpha, by_scale, parameter_beta, scale_slopes);
    blend(parameter_alpha, by_bias, parameter_beta, bias_slopes);
    return CUDNN_STATUS_SUCCESS;
}

}  // namespace

void install_cudnn_operations(CudaApi& api) {
    api.cudnnGetConvolutionForwardAlgorithm_v7 = [](auto handle, Tensor x, Filter w, Convolution how, Tensor y,
                                                    int wanted, int* count, auto* list) {
        return rank(fits(handle, x, w, how, y), wanted, count, list);
    };
    api.cudnnGetConvolutionBackwardDataAlgorithm_v7 = [](auto handle, Filter w, Tensor dy, Convolution how, Tensor dx,
                                                         int wanted, int* count, auto* list) {
        return rank(fits(handle, dx, w, how, dy), wanted, count, list);
    };
    api.cudnnGetConvolutionBackwardFilterAlgorithm_v7 = [](auto handle, Tensor x, Tensor dy, Convolution how, Filter dw,
                                                           int wanted, int* count, auto* list) {
        return rank(fits(handle, x, dw, how, dy), wanted, count, list);
    };
    api.cudnnGetConvolutionForwardWorkspaceSize = [](auto handle, Tensor x, Filter w, Convolution how, Tensor y,
                                                     auto algorithm, auto* bytes) {
        return size_workspace(fits(handle, x, w, how, y), algorithm, bytes);
    };
    api.cudnnGetConvolutionBackwardDataWorkspaceSize = [](auto handle, Filter w, Tensor dy, Convolution how, Tensor dx,
                                                          auto algorithm, auto* bytes) {
        return size_workspace(fits(handle, dx, w, how, dy), algorithm, bytes);
    };
    api.cudnnGetConvolutionBackwardFilterWorkspaceSize = [](auto handle, Tensor x, Tensor dy, Convolution how,
                                                            Filter dw, auto algorithm, auto* bytes) {
        return size_workspace(fits(handle, x, dw, how, dy), algorithm, bytes);
    };
    api.cudnnConvolutionForward = [](auto handle, auto alpha, Tensor x, auto in, Filter w, auto weights,
                                     Convolution how, auto algorithm, void* workspace, auto bytes, auto beta, Tensor y,
                                     void* out) {
        return ConvolutionCall{handle, x, w, how, y, {in, weights, out}, algorithm, workspace, bytes}.into(
            ConvolutionCall::output, alpha, beta, out);
    };
    api.cudnnConvolutionBackwardData = [](auto handle, auto alpha, Filter w, auto weights, Tensor dy, auto slopes,
                                          Convolution how, auto algorithm, void* workspace, auto bytes, auto beta,
                                          Tensor dx, void* out) {
        return ConvolutionCall{handle, dx, w, how, dy, {out, weights, slopes}, algorithm, workspace, bytes}.into(
            ConvolutionCall::input, alpha, beta, out);
    };
    api.cudnnConvolutionBackwardFilter = [](auto handle, auto alpha, Tensor x, auto in, Tensor dy, auto slopes,
                                            Convolution how, auto algorithm, void* workspace, auto bytes, auto beta,
                                            Filter dw, void* out) {
        return ConvolutionCall{handle, x, dw, how, dy, {in, out, slopes}, algorithm, workspace, bytes}.into(
            ConvolutionCall::filter, alpha, beta, out);
    };
    api.cudnnPoolingForward = pool;
    api.cudnnPoolingBackward = unpool;
    api.cudnnBatchNormalizationForwardInference = infer;
    api.cudnnBatchNormalizationForwardTraining = train_forward;
    api.cudnnBatchNormalizationBackward = train_backward;
}

}  // namespace crewpair::fake
