#pragma once

#include <memory>
#include <vector>

#include "rules/law.hpp"

namespace crewpair {

/// A trip with the counters of all rules.
struct TripState {
    Trip trip;
    std::vector<int> counters;
};

/// The law and the other Rule objects that one fleet family flies under, taken together. Legs and times are the
/// instance's own. The instance must outlive it.
class RuleBook {
public:
    RuleBook(const Instance& instance, FleetId family);

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] bool empty() const { return entries_.empty(); }
    /// Null without a regulation.
    [[nodiscard]] const Law* law() const { return law_; }
    /// Whether any but the law is in force. Only those have gap fees and duty limits of their own.
    [[nodiscard]] bool has_house_rules() const { return entries_.size() > (law_ == nullptr ? 0U : 1U); }
    [[nodiscard]] Outline outline() const;
    [[nodiscard]] std::size_t counter_count() const { return counter_count_; }

    /// Makes `state` that of a crew at its base.
    void begin(BaseId base, TripState& state) const;
    /// Adds a step to the trip and returns its fee. That is `forbidden` if any rule refuses it, and the state is then
    /// of no further use.
    [[nodiscard]] Cost take(TripState& state, Step step) const;
    void mark(const Trip& trip, std::span<const int> counters, Wait wait, Marks& marks) const;

    // As in Rule.
    [[nodiscard]] Cost gap_fee(LegId from, LegId to, bool rests) const;
    [[nodiscard]] bool allows_duty(LegId first, Minutes arrival, int legs) const;

private:
    struct Entry {
        std::unique_ptr<Rule> rule;
        std::size_t first_counter;
        std::size_t counters;
    };

    void add(std::unique_ptr<Rule> rule);

    const Instance& instance_;
    const Rules& rules_;
    /// The law is the first, so a trip's counters begin with its own.
    std::vector<Entry> entries_;
    const Law* law_ = nullptr;
    std::size_t counter_count_ = 0;
};

/// What holds for the pairings of every family.
[[nodiscard]] Outline outline_of(const Instance& instance);

}  // namespace crewpair
