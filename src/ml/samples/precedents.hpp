#pragma once

#include "ml/samples/history.hpp"

namespace crewpair {

/// Where a crew stands in its pairing around a leg, as far as that can be guessed.
struct Situation {
    /// As in PastConnection.
    float away_before = 0;
    float duty_before = 0;
    float away_after = 0;
    float duty_after = 0;
};

/// What the crews of the history did on the legs that are like one. Near dates, and the same weekday, count more.
struct Precedents {
    int count = 0;
    /// The shares of them that started a pairing, started a duty, ended a pairing, and had a layover.
    float started = 0;
    float began_duty = 0;
    float ended = 0;
    float rested = 0;
    Situation situation;
    float price = 0;
    /// How much their prices differ.
    float price_spread = 0;
};

/// The Precedents of every leg that crews operate.
class PrecedentTable {
public:
    /// The instance must outlive it.
    PrecedentTable(const Instance& instance, const Habits& habits, const History& history);

    [[nodiscard]] const Precedents& of(LegId leg) const { return precedents_[leg]; }
    /// By base of the instance: the share of the crews that were of it.
    [[nodiscard]] std::span<const float> bases_of(LegId leg) const {
        return std::span(bases_).subspan(leg * base_count_, base_count_);
    }

private:
    std::size_t base_count_;
    std::vector<Precedents> precedents_;
    std::vector<float> bases_;
};

/// How much an earlier crew's choice says about this leg.
[[nodiscard]] float relevance(const PastConnection& past, const Leg& leg);

/// The chance that two legs have crews of one base, given each one's shares.
[[nodiscard]] float agreement(std::span<const float> one, std::span<const float> other);

}  // namespace crewpair
