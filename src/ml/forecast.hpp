#pragma once

#include <array>
#include <vector>

#include "ml/samples/candidates.hpp"

namespace crewpair {

/// What the network says of one incoming leg.
struct Prediction {
    Candidates candidates{};
    /// That each candidate is the next leg, if the pairing goes on.
    std::array<float, most_candidates> chances{};
    /// That the duty ends after the leg, and that a pairing starts with it.
    float layover = 0;
    float start = 0;
    /// The likeliest candidate's chance under dropout: its mean less its standard deviation.
    float confidence = 0;
    /// That the pairing ends with the leg; and its price, as PriceScale has it. Zero for a model of format 1.
    float end = 0;
    float price = 0;
    /// The position of the candidate that decoding gives this leg and no other, or -1.
    int assigned = -1;

    /// The position of the likeliest candidate.
    [[nodiscard]] int best() const;
    /// no_leg if there is no candidate.
    [[nodiscard]] LegId next_leg() const { return candidates[best()]; }
    [[nodiscard]] LegId assigned_leg() const { return assigned < 0 ? no_leg : candidates[assigned]; }
};

/// The predictions for consecutive legs.
struct Forecast {
    LegId first = 0;
    std::vector<Prediction> predictions;

    [[nodiscard]] LegId end() const { return first + static_cast<LegId>(predictions.size()); }
    [[nodiscard]] bool holds(LegId leg) const { return leg >= first && leg < end(); }
    [[nodiscard]] const Prediction& of(LegId leg) const { return predictions[leg - first]; }
};

/// The paper's share, in percent.
inline constexpr double default_abstention = 0.5;

/// The predictor abstains below this confidence, which at most `percent` of `confidences` are.
[[nodiscard]] float abstention_threshold(std::vector<float> confidences, double percent);
/// The same among the legs that have a candidate.
[[nodiscard]] float abstention_threshold(const Forecast& forecast, double percent);

/// A model on some rank.
class Forecaster {
public:
    virtual ~Forecaster() = default;
    /// For the legs in [first, end). It holds fewer if the run is told to stop.
    [[nodiscard]] virtual Forecast forecast(LegId first, LegId end) = 0;
};

}  // namespace crewpair
