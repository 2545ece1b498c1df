#include "ml/network/cpu/cpu_backend.hpp"

#include <dnnl.h>
#include <algorithm>
#include <cstring>
#include <new>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "platform/cores.hpp"

// oneDNN takes its thread count from OpenMP. Not every compiler that reads this file has omp.h.
extern "C" {
int omp_get_max_active_levels();
int omp_get_thread_limit();
void omp_set_dynamic(int is_dynamic);
void omp_set_num_threads(int count);
}

namespace crewpair {
namespace {

constexpr std::align_val_t cache_line{64};

/// oneDNN splits a product among the threads that it asks for, and the result is wrong if OpenMP grants fewer.
void ask_for_threads(int threads) {
    omp_set_dynamic(0);
    omp_set_num_threads(omp_get_max_active_levels() > 0 ? std::min(threads, omp_get_thread_limit()) : 1);
}

/// The memories of idle weights fade into denormal numbers, which are a hundred times slower.
class FlushDenormals {
#if defined(__x86_64__)
public:
    FlushDenormals() {
        _mm_setcsr(before_ | _MM_FLUSH_ZERO_ON);
    }
    ~FlushDenormals() {
        _mm_setcsr(before_);
    }

private:
    unsigned before_ = _mm_getcsr();
#endif
};

/// Calls `visit(window, input, count)` for each position of the output, with the part of its window that lies inside
/// the sequence: `count` values, at these offsets in the matrix of windows and in the input.
template <class Visit>
void for_each_window(const ConvolutionShape& shape, const Visit& visit) {
    const Sequences& in = shape.in;
    const int length = shape.out().length;
    for (int sample = 0; sample < in.batch; ++sample) {
        for (int position = 0; position < length; ++position) {
            const int left = position - shape.padding();
            const int first = std::max(left, 0);
            const int end = std::min(left + shape.taps, in.length);
            visit(((sample * length + position) * shape.taps + first - left) * in.channels,
                  (sample * in.length + first) * in.channels, (end - first) * in.channels);
        }
    }
}

/// Calls `visit(input, output)` with the offsets of each value of the pooled output and of the first of its two inputs.
template <class Visit>
void for_each_pair(const Sequences& in, const Visit& visit) {
    const int length = pooled(in).length;
    for (int row = 0; row < in.batch * length; ++row) {
        const int input = (row / length * in.length + row % length * 2) * in.channels;
#pragma omp simd
        for (int channel = 0; channel < in.channels; ++channel) visit(input + channel, row * in.channels + channel);
    }
}

class CpuBackend final : public Backend {
public:
    explicit CpuBackend(int threads) : threads_(threads > 0 ? threads : usable_cores()) {}

    void* allocate(std::size_t bytes) override { return operator new(bytes, cache_line); }
    void release(void* memory) noexcept override { operator delete(memory, cache_line); }
    void upload(void* to, const void* from, std::size_t bytes) override { std::memcpy(to, from, bytes); }
    void download(void* to, const void* from, std::size_t bytes) override { std::memcpy(to, from, bytes); }

    void run(const kernel::Any& any, int rows, int columns) override {
        [[maybe_unused]] const FlushDenormals flush;
        std::visit(
            [rows, columns](auto body) {
                for (int row = 0; row < rows; ++row) {
                    for (int column = 0; column < columns; ++column) body(row, column);
                }
            },
            any);
    }

    void multiply(const Product& shape, const float* a, const float* b, float* c) override {
        [[maybe_unused]] const FlushDenormals flush;
        ask_for_threads(threads_);
        const dnnl_status_t status =
            dnnl_sgemm(shape.transpose_a ? 'T' : 'N', shape.transpose_b ? 'T' : 'N', shape.rows, shape.columns,
                       shape.depth, 1, a, shape.transpose_a ? shape.rows : shape.depth, b,
                       shape.transpose_b ? shape.depth : shape.columns, 0, c, shape.columns);
        if (status == dnnl_out_of_memory) throw std::bad_alloc();
        if (status != dnnl_success) throw DeviceError("oneDNN refused a matrix product");
    }

    void convolve(const ConvolutionShape& shape, const float* x, const float* w, float* y) override {
        const int rows = unfold(shape, x);
        multiply({rows, shape.filters, shape.taps * shape.in.channels, false, true}, windows_.data(), w, y);
    }

    void convolve_backward(const ConvolutionShape& shape, const float* x, const float* w, const float* dy, float* dx,
                           float* dw) override {
        const int rows = unfold(shape, x);
        const int window_size = shape.taps * shape.in.channels;
        float* windows = windows_.data();
        multiply({shape.filters, window_size, rows, true, false}, dy, windows, dw);
        multiply({rows, window_size, shape.filters}, dy, w, windows);
        std::fill_n(dx, shape.in.size(), 0);
        for_each_window(shape, [&](int window, int input, int count) {
#pragma omp simd
            for (int i = 0; i < count; ++i) dx[input + i] += windows[window + i];
        });
    }

    void pool(const Sequences& in, const float* x, float* y) override {
        const int next = in.channels;
        for_each_pair(in, [=](int input, int output) { y[output] = std::max(x[input], x[input + next]); });
    }

    void pool_backward(const Sequences& in, const float* x, const float* y, const float* dy, float* dx) override {
        const int next = in.channels;
        if (in.length % 2 != 0) std::fill_n(dx, in.size(), 0);
        for_each_pair(in, [=](int input, int output) {
            const float slope = dy[output];
            dx[input] = x[input] == y[output] ? slope : 0;
            dx[input + next] = slope - dx[input];
        });
    }

    void normalise(const Normalisation& state, bool training, const float* x, float* y) override {
        if (training) measure_batch(state, x);
        const float* mean = training ? state.mean : state.running_mean;
        factors_.resize(state.width);
        for (int i = 0; i < state.width; ++i) {
            factors_[i] = state.scale[i] * (training ? state.inverse_deviation[i] : invert(state.running_variance[i]));
        }
        for (int row = 0; row < state.batch; ++row, x += state.width, y += state.width) {
            for (int i = 0; i < state.width; ++i) y[i] = (x[i] - mean[i]) * factors_[i] + state.shift[i];
        }
    }

    void normalise_backward(const Normalisation& state, const float* x, const float* dy, float* dx, float* dscale,
                            float* dshift) override {
        const int width = state.width;
        const auto standardised = [&](int row, int i) {
            return (x[row * width + i] - state.mean[i]) * state.inverse_deviation[i];
        };
        std::fill_n(dscale, width, 0);
        std::fill_n(dshift, width, 0);
        for (int row = 0; row < state.batch; ++row) {
#pragma omp simd
            for (int i = 0; i < width; ++i) {
                dshift[i] += dy[row * width + i];
                dscale[i] += dy[row * width + i] * standardised(row, i);
            }
        }
        const float share = 1 / static_cast<float>(state.batch);
        for (int row = 0; row < state.batch; ++row) {
#pragma omp simd
            for (int i = 0; i < width; ++i) {
                dx[row * width + i] = state.scale[i] * state.inverse_deviation[i] *
                                      (dy[row * width + i] - share * (dshift[i] + standardised(row, i) * dscale[i]));
            }
        }
    }

private:
    static float invert(float variance) {
        return 1 / std::sqrt(variance + static_cast<float>(Normalisation::epsilon));
    }

    /// Lays every window out as a row, which turns the convolution into one product. Returns the rows.
    int unfold(const ConvolutionShape& shape, const float* x) {
        const int rows = shape.in.batch * shape.out().length;
        const int size = rows * shape.taps * shape.in.channels;
        windows_.resize(std::max<std::size_t>(windows_.size(), size));
        int written = 0;
        for_each_window(shape, [&](int window, int input, int count) {
            std::fill(windows_.data() + written, windows_.data() + window, 0);
            std::copy_n(x + input, count, windows_.data() + window);
            written = window + count;
        });
        std::fill(windows_.data() + written, windows_.data() + size, 0);
        return rows;
    }

    void measure_batch(const Normalisation& state, const float* x) {
        const auto count = static_cast<float>(state.batch);
        const int width = state.width;
        std::vector<float>& squares = factors_;
        squares.assign(width, 0);
        std::fill_n(state.mean, width, 0);
        for (int row = 0; row < state.batch; ++row) {
            for (int i = 0; i < width; ++i) state.mean[i] += x[row * width + i] / count;
        }
        for (int row = 0; row < state.batch; ++row) {
            for (int i = 0; i < width; ++i) {
                const float deviation = x[row * width + i] - state.mean[i];
                squares[i] += deviation * deviation;
            }
        }
        constexpr auto momentum = static_cast<float>(Normalisation::momentum);
        for (int i = 0; i < width; ++i) {
            state.inverse_deviation[i] = invert(squares[i] / count);
            state.running_mean[i] += momentum * (state.mean[i] - state.running_mean[i]);
            state.running_variance[i] +=
                momentum * (squares[i] / std::max(count - 1, 1.0F) - state.running_variance[i]);
        }
    }

    int threads_;
    std::vector<float> windows_;
    std::vector<float> factors_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
    return std::make_unique<CpuBackend>(threads);
}

}  // namespace crewpair
