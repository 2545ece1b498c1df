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
class DisjointColumns {
public:
    /// Adds columns whose reduced cost is under `allowance`, until the task has enough or no start is worth a walk.
    void pack(const TaskView& view, const Completions& completions, Cost allowance, std::vector<Column>& columns,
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

    /// A way to leave an airport.
    struct Departure {
        /// The least that its completions cost, with its toll.
        float at_least;
        Minutes time;
        Minutes arrival;
        Step step;
    };

    void list_departures();
    [[nodiscard]] Label before(Step first) const { return Label::before(*view_, first).charged(-allowance_, 0); }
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
    Cost allowance_ = 0;
    /// By airport, in order of time.
    std::vector<std::vector<Departure>> departures_;
    /// By leg of the task: its toll, and its place among its airport's departures.
    std::vector<Cost> tolls_;
    std::vector<std::int32_t> places_;
    std::vector<std::pair<Cost, std::int32_t>> starts_;
};

}  // namespace crewpair
