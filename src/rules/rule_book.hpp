#pragma once

#include <memory>
#include <vector>

#include "rules/house/house_bounds.hpp"
#include "rules/law.hpp"

namespace crewpair {

/// A trip with the law's counters, and after them the house rules' slots.
struct TripState {
    Trip trip;
    std::vector<int> counters;
};

/// The law and the house rules that one fleet family flies under, taken together. Legs and times are the instance's
/// own. Every fee may be `forbidden`, and a state is then of no further use. The instance must outlive it.
class RuleBook {
public:
    /// Throws RuleRefusal.
    RuleBook(const Instance& instance, FleetId family);
    RuleBook(const RuleBook&) = delete;
    RuleBook& operator=(const RuleBook&) = delete;

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] bool empty() const { return law_ == nullptr && !has_house_rules(); }
    /// Null without a regulation.
    [[nodiscard]] const Law* law() const { return law_.get(); }
    [[nodiscard]] bool has_house_rules() const { return !house_.tables().empty(); }
    /// Whether finish() can be other than zero.
    [[nodiscard]] bool judges_ends() const {
        return has_house_rules() || (law_ != nullptr && !instance_.transfers.empty());
    }
    [[nodiscard]] const HouseBook& house() const { return house_; }
    [[nodiscard]] const HouseBounds& bounds() const { return bounds_; }
    [[nodiscard]] const Outline& outline() const { return outline_; }
    [[nodiscard]] std::size_t counter_count() const { return law_counters_ + house_.tables().slot_count(); }

    /// Makes `state` that of a crew at its base.
    void begin(BaseId base, TripState& state) const;
    /// Adds a step to the trip and returns its fee, but for HouseBook::leg_fee.
    [[nodiscard]] Cost take(TripState& state, Step step, const Ledger& ledger) const;
    // As in HouseBook.
    [[nodiscard]] Cost close_duty(TripState& state, const Ledger& ledger) const;
    [[nodiscard]] Cost finish(TripState& state, const Ledger& ledger) const;
    void list_resources(const TripState& state, Wait wait, ResourceKey& resources) const;
    [[nodiscard]] Tally tally_of(const TripState& state) const {
        return bounds_.tally_of(std::span(state.counters).subspan(law_counters_));
    }

private:
    [[nodiscard]] std::span<int> slots_of(TripState& state) const {
        return std::span(state.counters).subspan(law_counters_);
    }

    const Instance& instance_;
    const Rules& rules_;
    std::unique_ptr<Law> law_;
    std::size_t law_counters_;
    HouseBook house_;
    HouseBounds bounds_;
    Outline outline_;
};

}  // namespace crewpair
