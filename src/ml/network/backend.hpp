#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "ml/network/kernels.hpp"

namespace crewpair {

/// A device cannot be used, or has failed.
class DeviceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// `batch` sequences of `length` positions, with the channels of each position side by side.
struct Sequences {
    int batch = 0;
    int length = 0;
    int channels = 0;

    [[nodiscard]] int size() const { return batch * length * channels; }
};

/// A cross-correlation along the sequence. The weights are laid out by filter, tap and channel.
struct ConvolutionShape {
    Sequences in;
    int filters = 0;
    int taps = 0;

    /// The same on both sides, as cuDNN wants. An even number of taps thus adds a position.
    [[nodiscard]] int padding() const { return taps / 2; }
    [[nodiscard]] Sequences out() const { return {in.batch, in.length + 2 * padding() - taps + 1, filters}; }
};

/// The shape that the maximum over each two positions leaves.
[[nodiscard]] inline Sequences pooled(const Sequences& in) {
    return {in.batch, in.length / 2, in.channels};
}

/// c = a b, where c has `rows` and `columns`, and a factor may be stored transposed.
struct Product {
    int rows = 0;
    int columns = 0;
    int depth = 0;
    bool transpose_a = false;
    bool transpose_b = false;
};

/// Batch normalisation of `batch` rows. Each array has a value for every column.
struct Normalisation {
    static constexpr double epsilon = 1e-5;
    /// The share of a batch in the running statistics, whose variance is the unbiased one.
    static constexpr double momentum = 0.05;

    int batch;
    int width;
    const float* scale;
    const float* shift;
    float* running_mean;
    float* running_variance;
    /// Of the last training batch.
    float* mean;
    float* inverse_deviation;
};

/// What the network needs of a device. Pointers are into memory from allocate(), and results replace what was there.
class Backend {
public:
    virtual ~Backend() = default;

    [[nodiscard]] virtual void* allocate(std::size_t bytes) = 0;
    virtual void release(void* memory) noexcept = 0;
    virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
    virtual void download(void* to, const void* from, std::size_t bytes) = 0;

    virtual void run(const kernel::Any& body, int rows, int columns) = 0;
    virtual void multiply(const Product& shape, const float* a, const float* b, float* c) = 0;
    virtual void convolve(const ConvolutionShape& shape, const float* x, const float* w, float* y) = 0;
    virtual void convolve_backward(const ConvolutionShape& shape, const float* x, const float* w, const float* dy,
                                   float* dx, float* dw) = 0;
    virtual void pool(const Sequences& in, const float* x, float* y) = 0;
    virtual void pool_backward(const Sequences& in, const float* x, const float* y, const float* dy, float* dx) = 0;
    virtual void normalise(const Normalisation& state, bool training, const float* x, float* y) = 0;
    virtual void normalise_backward(const Normalisation& state, const float* x, const float* dy, float* dx,
                                    float* dscale, float* dshift) = 0;
};

/// An array on a device. The back end must outlive it.
template <class T>
class Buffer {
public:
    Buffer(Backend& backend, std::size_t size)
        : size_(size), memory_(static_cast<T*>(backend.allocate(size * sizeof(T))), Release{&backend}) {}
    Buffer(Backend& backend, const std::vector<T>& values) : Buffer(backend, values.size()) { upload(values); }

    [[nodiscard]] T* data() const { return memory_.get(); }
    [[nodiscard]] int size() const { return static_cast<int>(size_); }

    void upload(std::span<const T> values) {
        if (values.size() > size_) throw std::length_error("more values than a device buffer holds");
        memory_.get_deleter().backend->upload(data(), values.data(), values.size_bytes());
    }
    [[nodiscard]] std::vector<T> download(std::size_t count) const {
        std::vector<T> values(count);
        memory_.get_deleter().backend->download(values.data(), data(), count * sizeof(T));
        return values;
    }
    [[nodiscard]] std::vector<T> download() const { return download(size_); }

private:
    struct Release {
        Backend* backend;
        void operator()(T* memory) const { backend->release(memory); }
    };

    std::size_t size_;
    std::unique_ptr<T, Release> memory_;
};

}  // namespace crewpair
