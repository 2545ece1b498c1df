#pragma once

#include <cstdint>
#include <vector>

#include "methods/auto/month_relaxation.hpp"
#include "methods/auto/reheating.hpp"
#include "platform/random.hpp"
#include "run_state/search.hpp"

namespace crewpair {

/// Large neighbourhood search on the best plan. It learns which sizes of neighbourhood pay, by savings per leg and
/// never by the clock, so that its course does not depend on the machine.
///
/// A full base would block every exchange that adds a minute to it, though moving that minute elsewhere is cheap. So
/// every other batch prices base excess cheaply, and the next one mends it at the true price.
class Improvement {
public:
    /// The month's relaxation is solved, and may change between batches. It is given the columns that they discover.
    Improvement(Search& search, MonthRelaxation& relaxation, std::uint64_t seed, double legs_freed_without_gain);

    /// Solves one batch of neighbourhoods side by side, and keeps the parts that improve the plan. Returns the work.
    double run_batch();
    /// The same with the whole month, in slabs of some days that are annealed.
    double sweep();
    /// Sweeps another whole plan, for as long as it seems to catch up with one of this cost.
    double take_up(Solution plan, Cost to_beat);
    /// How often the batches so far have gone over the whole schedule.
    [[nodiscard]] double passes() const;
    [[nodiscard]] double legs_freed_without_gain() const { return legs_freed_ - legs_freed_at_last_gain_; }
    /// Whether the plan has long stopped improving.
    [[nodiscard]] bool stalled() const;

private:
    struct Size {
        int legs;
        NeighbourhoodMethod method = NeighbourhoodMethod::dive;
        /// What solving it takes for each leg. Larger ones take more steps, each of them longer.
        double work_per_leg = 1;
        /// Both fade with each batch.
        Cost saved = 0;
        double work = 0;
    };

    [[nodiscard]] int smallest() const;
    [[nodiscard]] int largest() const;
    void add_size(int legs, NeighbourhoodMethod method);
    [[nodiscard]] std::size_t pick_size();
    [[nodiscard]] std::vector<std::size_t> pick_sizes();
    [[nodiscard]] std::vector<Neighbourhood> pick_neighbourhoods(const std::vector<std::size_t>& sizes,
                                                                 const Instance& judged_as);
    void set_cheap_excess_price();
    [[nodiscard]] std::vector<Alternative> solve(const std::vector<Neighbourhood>& neighbourhoods, double& work);
    double sweep_own_plan();
    void offer_plan();

    Search& search_;
    MonthRelaxation& relaxation_;
    const MasterProblem& root_;
    Random random_;
    /// The instance with a lower price on base excess.
    Instance cheap_excess_;
    bool has_cheap_excess_ = false;
    Reheating reheating_;
    /// The plan that batches work on. At the true price it may cost more than the search's best.
    Solution plan_;
    /// By their legs.
    std::vector<Size> sizes_;
    double legs_freed_ = 0;
    double legs_freed_at_last_gain_;
    Cost cost_at_last_gain_;
};

}  // namespace crewpair
