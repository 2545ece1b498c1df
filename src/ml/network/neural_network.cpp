#include "ml/network/neural_network.hpp"

#include <fmt/format.h>

#include <numeric>

namespace crewpair {
namespace {

using Layers = std::vector<std::unique_ptr<Layer>>;

const float* forward_through(const Layers& layers, const float* values, const Pass& pass) {
    for (const auto& layer : layers) values = layer->forward(values, pass);
    return values;
}

float* backward_through(const Layers& layers, float* gradient) {
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) gradient = (*layer)->backward(gradient);
    return gradient;
}

}  // namespace

NeuralNetwork::NeuralNetwork(Backend& backend, const Architecture& architecture, int capacity, std::uint64_t seed)
    : context_(backend, capacity, seed),
      architecture_(architecture),
      layout_(architecture.scores),
      input_width_(Batch::names_per_candidate * architecture.hyperparameters.embedding +
                   architecture.numbers_per_candidate),
      table_(context_.add("embedding", architecture.vocabulary * architecture.hyperparameters.embedding, 0, 0.1)),
      channel_shape_{capacity, layout_.candidates, input_width_},
      names_(backend, static_cast<std::size_t>(capacity) * layout_.candidates * Batch::names_per_candidate),
      uses_(backend, architecture.vocabulary, names_.size()),
      numbers_(context_.per_sample(layout_.candidates * architecture.numbers_per_candidate)),
      targets_(backend, capacity),
      input_(context_.per_sample(layout_.candidates * input_width_)),
      scores_(context_.per_sample(layout_.count())),
      score_gradient_(context_.per_sample(layout_.count())),
      head_gradient_(
          context_.per_sample(layout_.count() + std::max(input_width_, architecture.hyperparameters.filters))),
      chances_(context_.per_sample(layout_.count())),
      losses_(context_.per_sample(1)) {
    const Hyperparameters& hyper = architecture.hyperparameters;
    for (int layer = 1; layer <= hyper.convolutions; ++layer) {
        const ConvolutionShape shape{channel_shape_, hyper.filters, hyper.filter_size};
        channel_shape_ = shape.out();
        convolutions_.push_back(make_convolution(context_, fmt::format("convolution{}", layer), shape));
        convolutions_.push_back(make_relu(context_, channel_shape_.length * channel_shape_.channels));
    }
    steady_.push_back(make_pooling(context_, channel_shape_));
    int width = pooled(channel_shape_).length * channel_shape_.channels;
    for (int layer = 1; layer <= hyper.dense_layers; ++layer) {
        Stack& stack = layer == 1 ? steady_ : noisy_;
        stack.push_back(make_dense(context_, fmt::format("dense{}", layer), width, hyper.neurons));
        width = hyper.neurons;
        stack.push_back(make_relu(context_, width));
        stack.push_back(make_normalisation(context_, fmt::format("normalisation{}", layer), width));
        noisy_.push_back(make_dropout(context_, width, hyper.dropout));
    }
    // Small first weights make every candidate about equally likely.
    noisy_.push_back(make_dense(context_, "heads", width, layout_.count() + channel_shape_.channels, 0.05));
}

void NeuralNetwork::forward(const Batch& batch, Pass::Mode mode, std::uint64_t seed) {
    pass_ = {mode, batch.size(), seed};
    names_.upload(batch.names);
    numbers_.upload(batch.numbers);
    targets_.upload(batch.targets);
    const int rows = batch.size() * layout_.candidates;
    const int dimensions = architecture_.hyperparameters.embedding;
    const int numbers = architecture_.numbers_per_candidate;
    const kernel::Embed embed{names_.data(), table_.values.data(),       input_.data(),
                              dimensions,    Batch::names_per_candidate, input_width_};
    context_.backend.run(embed, rows * Batch::names_per_candidate, dimensions);
    if (mode == Pass::Mode::train) uses_.list(batch.names, embed);
    context_.backend.run(
        kernel::CopyColumns{numbers_.data(), input_.data() + input_width_ - numbers, numbers, input_width_}, rows,
        numbers);
    channels_ = forward_through(convolutions_, input_.data(), pass_);
    steady_output_ = forward_through(steady_, channels_, pass_);
    finish_pass();
}

void NeuralNetwork::resample(std::uint64_t seed) {
    pass_ = {Pass::Mode::sample, pass_.batch, seed};
    finish_pass();
}

void NeuralNetwork::finish_pass() {
    head_ = forward_through(noisy_, steady_output_, pass_);
    context_.backend.run(
        kernel::Match{head_, channels_, scores_.data(), channel_shape_.length, channel_shape_.channels, layout_},
        pass_.batch, layout_.count());
    context_.backend.run(kernel::Heads{scores_.data(), targets_.data(), chances_.data(), losses_.data(),
                                       score_gradient_.data(), pass_.batch, layout_},
                         1, pass_.batch);
}

void NeuralNetwork::backward() {
    Backend& backend = context_.backend;
    const int length = channel_shape_.length;
    const int width = channel_shape_.channels;
    const int rows = pass_.batch * layout_.candidates;
    backend.run(
        kernel::MatchBackwardToHead{score_gradient_.data(), channels_, head_gradient_.data(), length, width, layout_},
        pass_.batch, layout_.count() + width);
    float* gradient = backward_through(steady_, backward_through(noisy_, head_gradient_.data()));
    backend.run(kernel::MatchBackwardToChannels{score_gradient_.data(), head_, gradient, length, width, layout_}, rows,
                width);
    gradient = backward_through(convolutions_, gradient);
    const int dimensions = architecture_.hyperparameters.embedding;
    backend.run(kernel::EmbedBackward{uses_.first_use.data(), uses_.offsets.data(), gradient, table_.gradient.data(),
                                      dimensions},
                architecture_.vocabulary, dimensions);
}

std::vector<float> NeuralNetwork::chances() const {
    return chances_.download(static_cast<std::size_t>(pass_.batch) * layout_.count());
}

double NeuralNetwork::loss() const {
    const std::vector<float> losses = losses_.download(pass_.batch);
    return std::accumulate(losses.begin(), losses.end(), 0.0) / pass_.batch;
}

NamedArrays NeuralNetwork::save() const {
    NamedArrays arrays;
    for (const Weights& weights : context_.weights) arrays[weights.name] = weights.values.download();
    return arrays;
}

void NeuralNetwork::load(const NamedArrays& arrays) {
    for (Weights& weights : context_.weights) {
        const auto found = arrays.find(weights.name);
        if (found == arrays.end() || static_cast<int>(found->second.size()) != weights.values.size()) {
            throw std::invalid_argument(fmt::format("the weights '{}' do not fit the network", weights.name));
        }
        weights.values.upload(found->second);
    }
}

}  // namespace crewpair
