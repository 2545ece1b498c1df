#pragma once

#include <optional>
#include <vector>

#include "decomposition/column.hpp"
#include "pricing/completions.hpp"
#include "pricing/label.hpp"

namespace crewpair {

/// Builds columns that complement one another. The cheapest pairings all run through the few legs whose duals are
/// too high, and a master can use little of each. So crews are walked from the base one after another, guided by the
/// completions, and each column makes its legs dearer for those that follow.
class Packer {
public:
    /// Adds to `columns` until it has `wanted` or no start is worth a walk.
    void pack(const TaskView& view, const Completions& completions, std::size_t wanted, std::vector<Column>& columns,
              Interrupt& interrupt);

private:
    struct Walk {
        Pairing pairing;
        /// With the tolls.
        Cost reduced_cost = 0;
    };

    struct Choice {
        Cost estimate = 0;
        Step step;
        const Completion* way = nullptr;
    };

    [[nodiscard]] Cost toll(Step step) const { return step.operated() ? tolls_[step.leg() - view_->task.first] : 0; }
    void charge_tolls(const Column& column, Cost reduced_cost);
    void consider(const Label& label, Step step, Choice& best);
    void consider_departures(const Label& label, Step last, const Network::Lane& lane, Cost good_enough, Choice& best);
    /// False if the walk does not end below zero.
    [[nodiscard]] bool walk_from(Step first, Walk& walk);

    const TaskView* view_ = nullptr;
    const Completions* completions_ = nullptr;
    /// Of the walk so far, and of a step that it considers.
    TripState trip_;
    TripState longer_trip_;
    std::vector<Cost> tolls_;
    std::vector<std::pair<Cost, std::int32_t>> starts_;
};

}  // namespace crewpair
