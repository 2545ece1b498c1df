#pragma once

#include "pricing/dominance.hpp"
#include "pricing/label.hpp"

namespace crewpair {

/// What the forward sweep of one task compares labels by. In exact pricing, one that dominates another is no worse in
/// whatever follows.
class LabelKeys {
public:
    /// A label that waits at an airport.
    struct Subject {
        const Label& label;
        /// What it owes and has not paid yet.
        Cost fee;
        /// What its open duty is certain, or expected, to need for its minimum.
        Cost top_up;
        Minutes arrival;
        Minutes useful_until;
        /// See LabelSearch::Node.
        LegId last_operated;
        const ResourceKey& resources;
    };

    LabelKeys() = default;
    explicit LabelKeys(const TaskView& view) : view_(&view) {}

    /// Fills in the key, and returns the shape of all keys that wait in this way.
    const KeyShape& write(const Subject& subject, bool resting, DominanceKey& key);

private:
    [[nodiscard]] std::size_t write_costs(const Subject& subject, bool resting, DominanceKey& key) const;

    const TaskView* view_ = nullptr;
    /// Each is made with its first key.
    KeyShape of_connections_;
    KeyShape of_layovers_;
};

}  // namespace crewpair
