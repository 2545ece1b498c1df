#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>

#include "ml/network/backend.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// An array that a model file keeps.
struct Weights {
    std::string name;
    Buffer<float> values;
    Buffer<float> gradient;
    /// False for running statistics.
    bool learnt;
};

/// What layers are built with. It owns their weights.
class LayerContext {
public:
    LayerContext(Backend& device, int largest_batch, std::uint64_t seed)
        : backend(device), capacity(largest_batch), random_(seed) {}

    /// Uniform around `mean`, with this standard deviation.
    Weights& add(std::string name, int size, double mean, double deviation, bool learnt = true);
    [[nodiscard]] Buffer<float> per_sample(int size) const;

    Backend& backend;
    int capacity;
    std::deque<Weights> weights;

private:
    Random random_;
};

struct Pass {
    enum class Mode : std::uint8_t {
        predict,
        /// With dropout, and one mask for all samples: a draw from the network's posterior.
        sample,
        train,
    };
    Mode mode = Mode::predict;
    int batch = 0;
    std::uint64_t seed = 0;
};

/// Both passes return the layer's own memory, which holds until the same pass is made again.
class Layer {
public:
    virtual ~Layer() = default;
    virtual const float* forward(const float* input, const Pass& pass) = 0;
    /// After a training pass: sets the gradients of the layer's weights, and returns that of its input.
    virtual float* backward(const float* output_gradient) = 0;
};

// In a shape, the batch is ignored.
[[nodiscard]] std::unique_ptr<Layer> make_convolution(LayerContext& context, const std::string& name,
                                                      const ConvolutionShape& shape);
[[nodiscard]] std::unique_ptr<Layer> make_pooling(LayerContext& context, const Sequences& in);
/// `gain` scales the first weights.
[[nodiscard]] std::unique_ptr<Layer> make_dense(LayerContext& context, const std::string& name, int in, int out,
                                                double gain = 1);
[[nodiscard]] std::unique_ptr<Layer> make_relu(LayerContext& context, int width);
[[nodiscard]] std::unique_ptr<Layer> make_normalisation(LayerContext& context, const std::string& name, int width);
[[nodiscard]] std::unique_ptr<Layer> make_dropout(LayerContext& context, int width, double rate);

}  // namespace crewpair
