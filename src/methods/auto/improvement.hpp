#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "methods/auto/neighbourhood_picker.hpp"
#include "methods/auto/root.hpp"

namespace crewpair {

/// Large neighbourhood search on the best plan, at the desk.
class Improvement {
public:
    /// The root is solved, and is given the columns that are discovered. It keeps `legs_freed_without_gain` up to date.
    Improvement(Search& search, Tickets& tickets, Root& root, std::uint64_t seed, double& legs_freed_without_gain);

    /// Keeps neighbourhoods out, and takes the parts that improve the plan. The turn is up for renewal after each
    /// batch, which frees about as many legs as the schedule has.
    void search_neighbourhoods(Turn& turn);
    /// Solves the whole month again, in slabs of some days that are annealed.
    void sweep(Turn& turn);
    /// Sweeps another whole plan, for as long as it seems to catch up with one of this cost.
    void take_up(Turn& turn, Solution plan, Cost to_beat);
    /// Whether the best plan is being swept or searched. A second turn at it would spoil what the first finds.
    [[nodiscard]] bool is_busy() const { return stream_.out > 0 || is_sweeping_; }
    /// How often the batches so far have gone over the whole schedule.
    [[nodiscard]] double passes() const;
    /// Whether the plan has long stopped improving.
    [[nodiscard]] bool stalled() const;

private:
    struct Size {
        int legs;
        NeighbourhoodMethod method = NeighbourhoodMethod::dive;
    };

    /// Of the neighbourhoods of one method that are committed.
    struct Toll {
        double work = 1;
        /// The sum of a power of their legs, which is about in proportion to the work.
        double bulk = 1;
    };

    /// The neighbourhoods that are out, and the batch that they are part of.
    struct Stream {
        /// The best plan, with what the batch has gained.
        Solution plan;
        Cost saved = 0;
        double legs_committed = 0;
        bool is_open = true;
        int out = 0;
        double legs_out = 0;
        std::optional<NeighbourhoodPicker> picker = {};
        /// Of the root that the picker has, and since it was last given the plan.
        int root_version = 0;
        int commits_unseen = 0;
    };

    [[nodiscard]] int smallest() const;
    [[nodiscard]] int largest() const;
    [[nodiscard]] double batch_legs(const Turn& turn) const;
    void begin_batch();
    void refill(Turn& turn);
    void commit_to_stream(const Turn& turn, const Solution& replaced, double legs, const Alternative& alternative);
    void sweep_plan(Turn& turn, Solution plan, const std::function<void(Solution)>& sequel);
    void issue(Turn& turn, const Neighbourhood& neighbourhood, double share,
               const std::function<void(const Alternative&)>& commit, std::function<void()> then);
    void offer(const Solution& plan);

    Search& search_;
    Tickets& tickets_;
    Root& root_;
    Random random_;
    /// By their legs.
    std::vector<Size> sizes_;
    Stream stream_;
    bool is_sweeping_ = false;
    std::map<NeighbourhoodMethod, Toll> tolls_;
    double legs_freed_ = 0;
    double& legs_freed_without_gain_;
    Cost cost_at_last_gain_;
};

}  // namespace crewpair
