#pragma once

#include "ml/samples/candidates.hpp"
#include "ml/samples/precedents.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// A hub has hundreds of departures in 48 hours, too many for the network. A log-linear model ranks them all: a
/// departure falls into one class for each of some traits, and its score is the sum of those classes' weights. To end
/// the pairing is one more choice.
class Screening {
public:
    static const std::size_t weight_count;

    /// The choices after an incoming leg.
    struct Choices {
        std::vector<Departure> departures;
        /// For each departure and then for the end: its classes, and its chance.
        std::vector<std::uint16_t> classes;
        std::vector<float> chances;
    };

    /// The arguments must outlive it.
    Screening(const Traffic& traffic, const History& history, const PrecedentTable& precedents)
        : traffic_(traffic), history_(history), precedents_(precedents) {}

    void weigh(LegId incoming, std::span<const float> weights, Choices& choices) const;

    /// One step of gradient descent on the cross-entropy, after weigh(). `squares` is Adagrad's memory. Returns how
    /// many departures were ranked above the next leg; or nothing if there is none, or it is not among them.
    static std::optional<int> learn(const Choices& choices, LegId next, std::span<float> weights,
                                    std::span<float> squares);

private:
    void classify(LegId incoming, Choices& choices) const;

    const Traffic& traffic_;
    const History& history_;
    const PrecedentTable& precedents_;
};

}  // namespace crewpair
