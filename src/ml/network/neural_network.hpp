#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ml/network/embedding_uses.hpp"
#include "ml/network/hyperparameters.hpp"
#include "ml/network/layers.hpp"

namespace crewpair {

/// Samples in host memory. Each has a position for every candidate, and each of those its names and numbers.
struct Batch {
    /// The incoming leg's origin, destination and fleet, and the candidate's destination.
    static constexpr int names_per_candidate = 4;

    std::vector<std::int32_t> names;
    std::vector<float> numbers;
    std::vector<kernel::Target> targets;

    [[nodiscard]] int size() const { return static_cast<int>(targets.size()); }
};

struct Architecture {
    Hyperparameters hyperparameters;
    /// Rows of the embedding table.
    int vocabulary = 0;
    int numbers_per_candidate = 0;
    kernel::Scores scores = {};
};

using NamedArrays = std::map<std::string, std::vector<float>>;

/// The predictor's network, on any back end:
///
///     embeddings -> convolutions -> pooling -> (dense, ReLU, normalisation, dropout)... -> heads
///                        `---------------- each candidate's own channels ----------------------^
///
/// The second path gives the next-leg head the exact positions, which pooling blurs.
class NeuralNetwork {
public:
    /// With random weights, for batches of up to `capacity`. The back end must outlive it.
    NeuralNetwork(Backend& backend, const Architecture& architecture, int capacity, std::uint64_t seed);

    void forward(const Batch& batch, Pass::Mode mode, std::uint64_t seed = 0);
    /// The last batch once more, under another dropout mask. Only the layers behind the first dropout run.
    void resample(std::uint64_t seed);
    /// After a training pass: the gradient of loss() for all weights.
    void backward();

    /// Of the last pass: what the heads give for each sample, and the mean of the summed losses.
    [[nodiscard]] std::vector<float> chances() const;
    [[nodiscard]] double loss() const;

    [[nodiscard]] std::deque<Weights>& weights() { return context_.weights; }
    [[nodiscard]] NamedArrays save() const;
    /// Throws std::invalid_argument unless the arrays are those of this architecture.
    void load(const NamedArrays& arrays);

private:
    using Stack = std::vector<std::unique_ptr<Layer>>;

    void finish_pass();

    LayerContext context_;
    Architecture architecture_;
    kernel::Scores layout_;
    int input_width_;
    Weights& table_;
    Stack convolutions_;
    /// From the pooling up to the first dropout, and from there on.
    Stack steady_;
    Stack noisy_;
    /// What the convolutions give each sample.
    Sequences channel_shape_;

    Buffer<std::int32_t> names_;
    EmbeddingUses uses_;
    Buffer<float> numbers_;
    Buffer<kernel::Target> targets_;
    Buffer<float> input_;
    Buffer<float> scores_;
    Buffer<float> score_gradient_;
    Buffer<float> head_gradient_;
    Buffer<float> chances_;
    Buffer<float> losses_;

    // Of the last pass.
    Pass pass_;
    const float* channels_ = nullptr;
    const float* steady_output_ = nullptr;
    const float* head_ = nullptr;
};

}  // namespace crewpair
