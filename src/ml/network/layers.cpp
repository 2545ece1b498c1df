#include "ml/network/layers.hpp"

#include <cmath>

namespace crewpair {
namespace {

/// A layer that remembers its last input.
class StatefulLayer : public Layer {
public:
    StatefulLayer(LayerContext& context, int in, int out)
        : backend_(context.backend), out_(context.per_sample(out)), in_gradient_(context.per_sample(in)) {}

    const float* forward(const float* input, const Pass& pass) final {
        in_ = input;
        pass_ = pass;
        compute();
        return out_.data();
    }

    float* backward(const float* output_gradient) final {
        differentiate(output_gradient);
        return in_gradient_.data();
    }

protected:
    virtual void compute() = 0;
    virtual void differentiate(const float* out_gradient) = 0;

    Backend& backend_;
    Buffer<float> out_;
    Buffer<float> in_gradient_;
    const float* in_ = nullptr;
    Pass pass_;
};

class Bias {
public:
    Bias(LayerContext& context, const std::string& name, int width, int rows_per_sample)
        : backend_(context.backend),
          bias_(context.add(name + "/bias", width, 0, 0)),
          ones_(context.per_sample(rows_per_sample)),
          rows_per_sample_(rows_per_sample) {
        backend_.run(kernel::Fill{ones_.data(), 1}, 1, ones_.size());
    }

    void add_to(float* values, int batch) {
        const int width = bias_.values.size();
        backend_.run(kernel::AddBias{values, bias_.values.data(), width}, batch * rows_per_sample_, width);
    }

    void differentiate(const float* gradient, int batch) {
        backend_.multiply({1, bias_.values.size(), batch * rows_per_sample_}, ones_.data(), gradient,
                          bias_.gradient.data());
    }

private:
    Backend& backend_;
    Weights& bias_;
    Buffer<float> ones_;
    int rows_per_sample_;
};

/// He's initialisation, which keeps the variance through a ReLU.
Weights& add_matrix(LayerContext& context, const std::string& name, int in, int out, double gain = 1) {
    return context.add(name + "/weights", in * out, 0, gain * std::sqrt(2.0 / in));
}

class Convolution final : public StatefulLayer {
public:
    Convolution(LayerContext& context, const std::string& name, const ConvolutionShape& shape)
        : StatefulLayer(context, shape.in.length * shape.in.channels, shape.out().length * shape.filters),
          shape_(shape),
          filters_(add_matrix(context, name, shape.taps * shape.in.channels, shape.filters)),
          bias_(context, name, shape.filters, shape.out().length) {}

private:
    void compute() override {
        shape_.in.batch = pass_.batch;
        backend_.convolve(shape_, in_, filters_.values.data(), out_.data());
        bias_.add_to(out_.data(), pass_.batch);
    }
    void differentiate(const float* out_gradient) override {
        backend_.convolve_backward(shape_, in_, filters_.values.data(), out_gradient, in_gradient_.data(),
                                   filters_.gradient.data());
        bias_.differentiate(out_gradient, pass_.batch);
    }

    ConvolutionShape shape_;
    Weights& filters_;
    Bias bias_;
};

class Pooling final : public StatefulLayer {
public:
    Pooling(LayerContext& context, const Sequences& in)
        : StatefulLayer(context, in.length * in.channels, pooled(in).length * in.channels), shape_(in) {}

private:
    void compute() override {
        shape_.batch = pass_.batch;
        backend_.pool(shape_, in_, out_.data());
    }
    void differentiate(const float* out_gradient) override {
        backend_.pool_backward(shape_, in_, out_.data(), out_gradient, in_gradient_.data());
    }

    Sequences shape_;
};

class Dense final : public StatefulLayer {
public:
    Dense(LayerContext& context, const std::string& name, int in, int out, double gain)
        : StatefulLayer(context, in, out),
          inputs_(in),
          outputs_(out),
          matrix_(add_matrix(context, name, in, out, gain)),
          bias_(context, name, out, 1) {}

private:
    void compute() override {
        backend_.multiply({pass_.batch, outputs_, inputs_, false, true}, in_, matrix_.values.data(), out_.data());
        bias_.add_to(out_.data(), pass_.batch);
    }
    void differentiate(const float* out_gradient) override {
        backend_.multiply({outputs_, inputs_, pass_.batch, true, false}, out_gradient, in_, matrix_.gradient.data());
        backend_.multiply({pass_.batch, inputs_, outputs_}, out_gradient, matrix_.values.data(), in_gradient_.data());
        bias_.differentiate(out_gradient, pass_.batch);
    }

    int inputs_;
    int outputs_;
    Weights& matrix_;
    Bias bias_;
};

class Relu final : public StatefulLayer {
public:
    Relu(LayerContext& context, int width) : StatefulLayer(context, width, width), width_(width) {}

private:
    void compute() override { backend_.run(kernel::Gate{in_, in_, out_.data()}, 1, pass_.batch * width_); }
    void differentiate(const float* out_gradient) override {
        backend_.run(kernel::Gate{in_, out_gradient, in_gradient_.data()}, 1, pass_.batch * width_);
    }

    int width_;
};

class BatchNormalisation final : public StatefulLayer {
public:
    BatchNormalisation(LayerContext& context, const std::string& name, int width)
        : StatefulLayer(context, width, width),
          scale_(context.add(name + "/scale", width, 1, 0)),
          shift_(context.add(name + "/shift", width, 0, 0)),
          running_mean_(context.add(name + "/mean", width, 0, 0, false)),
          running_variance_(context.add(name + "/variance", width, 1, 0, false)),
          mean_(backend_, width),
          inverse_deviation_(backend_, width) {}

private:
    [[nodiscard]] Normalisation state() const {
        return {pass_.batch,
                mean_.size(),
                scale_.values.data(),
                shift_.values.data(),
                running_mean_.values.data(),
                running_variance_.values.data(),
                mean_.data(),
                inverse_deviation_.data()};
    }
    void compute() override { backend_.normalise(state(), pass_.mode == Pass::Mode::train, in_, out_.data()); }
    void differentiate(const float* out_gradient) override {
        backend_.normalise_backward(state(), in_, out_gradient, in_gradient_.data(), scale_.gradient.data(),
                                    shift_.gradient.data());
    }

    Weights& scale_;
    Weights& shift_;
    Weights& running_mean_;
    Weights& running_variance_;
    Buffer<float> mean_;
    Buffer<float> inverse_deviation_;
};

class Dropout final : public StatefulLayer {
public:
    Dropout(LayerContext& context, int width, double rate)
        : StatefulLayer(context, width, width),
          width_(width),
          rate_(static_cast<float>(rate)),
          salt_(context.weights.size()) {}

private:
    void drop(const float* from, float* to) {
        const auto seed = static_cast<std::uint32_t>(scramble(scramble(pass_.seed) + salt_));
        backend_.run(kernel::Drop{from, to, width_, pass_.mode == Pass::Mode::train ? width_ : 0,
                                  pass_.mode == Pass::Mode::predict ? 0 : rate_, seed},
                     pass_.batch, width_);
    }
    void compute() override { drop(in_, out_.data()); }
    void differentiate(const float* out_gradient) override { drop(out_gradient, in_gradient_.data()); }

    int width_;
    float rate_;
    /// Tells the layers of a network apart.
    std::uint64_t salt_;
};

}  // namespace

Weights& LayerContext::add(std::string name, int size, double mean, double deviation, bool learnt) {
    std::vector<float> values(size);
    for (float& value : values) value = static_cast<float>(mean + deviation * std::sqrt(12.0) * (random_.unit() - 0.5));
    weights.push_back({std::move(name), {backend, values}, {backend, std::vector<float>(size)}, learnt});
    return weights.back();
}

Buffer<float> LayerContext::per_sample(int size) const {
    return {backend, static_cast<std::size_t>(capacity) * size};
}

std::unique_ptr<Layer> make_convolution(LayerContext& context, const std::string& name, const ConvolutionShape& shape) {
    return std::make_unique<Convolution>(context, name, shape);
}

std::unique_ptr<Layer> make_pooling(LayerContext& context, const Sequences& in) {
    return std::make_unique<Pooling>(context, in);
}

std::unique_ptr<Layer> make_dense(LayerContext& context, const std::string& name, int in, int out, double gain) {
    return std::make_unique<Dense>(context, name, in, out, gain);
}

std::unique_ptr<Layer> make_relu(LayerContext& context, int width) {
    return std::make_unique<Relu>(context, width);
}

std::unique_ptr<Layer> make_normalisation(LayerContext& context, const std::string& name, int width) {
    return std::make_unique<BatchNormalisation>(context, name, width);
}

std::unique_ptr<Layer> make_dropout(LayerContext& context, int width, double rate) {
    return std::make_unique<Dropout>(context, width, rate);
}

}  // namespace crewpair
