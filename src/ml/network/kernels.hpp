#pragma once

#include <cmath>
#include <cstdint>
#include <variant>

#if defined(__CUDACC__)
#define CREWPAIR_ANYWHERE __host__ __device__
#else
#define CREWPAIR_ANYWHERE
#endif

/// The network's own kernels. Each is called once for every row and column of a grid, in any order, and the same
/// body is compiled for the processor and for the GPU. No two calls write to one place. All arrays are row-major.
namespace crewpair::kernel {

/// A sample's scores: one for each candidate, and then one for each further head.
struct Scores {
    /// The further heads, in order. All but the price answer yes or no.
    enum Head : int { layover, start, end, price };

    int candidates = 20;
    /// How many of them the network has.
    int heads = price + 1;

    [[nodiscard]] CREWPAIR_ANYWHERE int count() const { return candidates + heads; }
};

/// The right answers for one sample.
struct Target {
    /// The candidates that exist come first.
    std::int32_t candidate_count = 0;
    /// Negative if no candidate is the next leg.
    std::int32_t next = -1;
    float layover = 0;
    float start = 0;
    float end = 0;
    float price = 0;
    /// Zero if the price is unknown.
    float price_weight = 0;
};

struct Fill {
    float* values;
    float value;
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const { values[i] = value; }
};

struct AddBias {
    float* values;
    const float* bias;
    int width;
    CREWPAIR_ANYWHERE void operator()(int row, int column) const { values[row * width + column] += bias[column]; }
};

/// Passes `values` where `gate` is positive: a ReLU, and its gradient.
struct Gate {
    const float* gate;
    const float* values;
    float* out;
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const {
        const float value = values[i];
        out[i] = gate[i] > 0 ? value : 0;
    }
};

/// The mask is a hash of its position, so the backward pass needs no copy of it.
struct Drop {
    const float* values;
    float* out;
    int width;
    /// Zero gives every row the same mask.
    int mask_stride;
    float rate;
    std::uint32_t seed;
    CREWPAIR_ANYWHERE void operator()(int row, int column) const {
        std::uint32_t hash = seed + 0x9e3779b9U * static_cast<std::uint32_t>(row * mask_stride + column);
        hash = (hash ^ (hash >> 16U)) * 0x7feb352dU;
        hash = (hash ^ (hash >> 15U)) * 0x846ca68bU;
        const float scaled = values[row * width + column] / (1 - rate);
        const auto draw = static_cast<float>(static_cast<std::int32_t>(hash >> 8U));
        out[row * width + column] = draw < rate * 16777216.0F ? 0 : scaled;
    }
};

/// Copies `width` columns of each row into a wider array.
struct CopyColumns {
    const float* from;
    float* to;
    int width;
    int to_width;
    CREWPAIR_ANYWHERE void operator()(int row, int column) const {
        to[row * to_width + column] = from[row * width + column];
    }
};

/// The grid has a row for each name, of which `names_per_row` lie side by side in a row of `out`.
struct Embed {
    const std::int32_t* names;
    const float* table;
    float* out;
    int dimensions;
    int names_per_row;
    int out_width;
    [[nodiscard]] CREWPAIR_ANYWHERE int offset_of(int name) const {
        return name / names_per_row * out_width + name % names_per_row * dimensions;
    }
    CREWPAIR_ANYWHERE void operator()(int name, int dimension) const {
        out[offset_of(name) + dimension] = table[names[name] * dimensions + dimension];
    }
};

/// The grid is the table. Each cell adds up the uses of its own row, so the order of a sum does not depend on that of
/// the cells.
struct EmbedBackward {
    /// As in EmbeddingUses.
    const std::int32_t* first_use;
    const std::int32_t* offsets;
    const float* out_gradient;
    float* table_gradient;
    int dimensions;
    CREWPAIR_ANYWHERE void operator()(int row, int dimension) const {
        float sum = 0;
        for (int use = first_use[row]; use < first_use[row + 1]; ++use) sum += out_gradient[offsets[use] + dimension];
        table_gradient[row * dimensions + dimension] = sum;
    }
};

/// A sample's row of `head` holds its scores and then a query. A candidate's score gains the product of the query
/// with the candidate's own channels.
struct Match {
    const float* head;
    const float* channels;
    float* out;
    int length;
    int width;
    Scores layout;
    CREWPAIR_ANYWHERE void operator()(int sample, int score) const {
        const float* row = head + sample * (layout.count() + width);
        float sum = row[score];
        if (score < layout.candidates) {
            const float* own = channels + (sample * length + score) * width;
            for (int channel = 0; channel < width; ++channel) sum += row[layout.count() + channel] * own[channel];
        }
        out[sample * layout.count() + score] = sum;
    }
};

struct MatchBackwardToHead {
    const float* score_gradient;
    const float* channels;
    float* head_gradient;
    int length;
    int width;
    Scores layout;
    CREWPAIR_ANYWHERE void operator()(int sample, int column) const {
        const float* slopes = score_gradient + sample * layout.count();
        float sum = column < layout.count() ? slopes[column] : 0;
        for (int i = 0; i < layout.candidates && column >= layout.count(); ++i) {
            sum += slopes[i] * channels[(sample * length + i) * width + column - layout.count()];
        }
        head_gradient[sample * (layout.count() + width) + column] = sum;
    }
};

/// The grid has a row for each candidate of each sample.
struct MatchBackwardToChannels {
    const float* score_gradient;
    const float* head;
    float* channel_gradient;
    int length;
    int width;
    Scores layout;
    CREWPAIR_ANYWHERE void operator()(int row, int channel) const {
        const int sample = row / layout.candidates;
        const int candidate = row % layout.candidates;
        channel_gradient[(sample * length + candidate) * width + channel] +=
            score_gradient[sample * layout.count() + candidate] *
            head[sample * (layout.count() + width) + layout.count() + channel];
    }
};

/// A masked softmax and sigmoids with their cross-entropies, and the price as it is with a smoothed absolute error. It
/// gives the sum of the losses, and the gradient of its mean over the batch.
struct Heads {
    const float* in;
    const Target* targets;
    float* chances;
    float* losses;
    float* gradient;
    int batch;
    Scores layout;
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int sample) const {
        const int candidates = layout.candidates;
        const int scores = layout.count();
        const Target target = targets[sample];
        const float* score = in + sample * scores;
        float* chance = chances + sample * scores;
        float* slope = gradient + sample * scores;
        const float share = 1 / static_cast<float>(batch);
        float top = score[0];
        for (int i = 1; i < target.candidate_count; ++i) top = fmaxf(top, score[i]);
        float sum = 0;
        for (int i = 0; i < candidates; ++i) sum += chance[i] = i < target.candidate_count ? expf(score[i] - top) : 0;
        for (int i = 0; i < candidates; ++i) {
            chance[i] /= fmaxf(sum, 1);
            slope[i] = target.next < 0 ? 0 : share * (chance[i] - (i == target.next ? 1.0F : 0.0F));
        }
        float loss = target.next < 0 ? 0 : logf(sum) + top - score[target.next];
        for (int i = candidates; i < scores; ++i) {
            const int head = i - candidates;
            if (head == Scores::price) {
                const float error = score[i] - target.price;
                const float length = sqrtf(1 + error * error);
                chance[i] = score[i];
                slope[i] = share * target.price_weight * error / length;
                loss += target.price_weight * (length - 1);
                continue;
            }
            const float truth = head == Scores::layover ? target.layover
                                : head == Scores::start ? target.start
                                                        : target.end;
            chance[i] = 1 / (1 + expf(-score[i]));
            slope[i] = share * (chance[i] - truth);
            loss += fmaxf(score[i], 0) - score[i] * truth + log1pf(expf(-fabsf(score[i])));
        }
        losses[sample] = loss;
    }
};

/// What every optimiser works on. The meaning of its two memories is its own.
struct Step {
    float* weights;
    const float* gradient;
    float* first;
    float* second;
    float rate;
};

inline constexpr float tiny = 1e-7F;

/// `rate` includes the correction for the memories' start at zero.
struct Adam : Step {
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const {
        first[i] = 0.9F * first[i] + 0.1F * gradient[i];
        second[i] = 0.999F * second[i] + 0.001F * gradient[i] * gradient[i];
        weights[i] -= rate * first[i] / (sqrtf(second[i]) + tiny);
    }
};

struct Adadelta : Step {
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const {
        second[i] = 0.95F * second[i] + 0.05F * gradient[i] * gradient[i];
        const float move = gradient[i] * sqrtf((first[i] + 10 * tiny) / (second[i] + 10 * tiny));
        first[i] = 0.95F * first[i] + 0.05F * move * move;
        weights[i] -= rate * move;
    }
};

struct Adagrad : Step {
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const {
        second[i] += gradient[i] * gradient[i];
        weights[i] -= rate * gradient[i] / (sqrtf(second[i]) + tiny);
    }
};

struct RmsProp : Step {
    CREWPAIR_ANYWHERE void operator()(int /*row*/, int i) const {
        second[i] = 0.9F * second[i] + 0.1F * gradient[i] * gradient[i];
        weights[i] -= rate * gradient[i] / (sqrtf(second[i]) + tiny);
    }
};

using Any = std::variant<Fill, AddBias, Gate, Drop, CopyColumns, Embed, EmbedBackward, Match, MatchBackwardToHead,
                         MatchBackwardToChannels, Heads, Adam, Adadelta, Adagrad, RmsProp>;

}  // namespace crewpair::kernel
