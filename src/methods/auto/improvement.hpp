#pragma once

#include <cstdint>
#include <vector>

#include "methods/auto/month_relaxation.hpp"
#include "platform/random.hpp"
#include "run_state/search.hpp"

namespace crewpair {

/// Large neighbourhood search on the best plan.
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
    };

    [[nodiscard]] int smallest() const;
    [[nodiscard]] int largest() const;
    [[nodiscard]] std::vector<Neighbourhood> pick_neighbourhoods();
    [[nodiscard]] std::vector<Alternative> solve(const std::vector<Neighbourhood>& neighbourhoods, double& work);
    double sweep_own_plan();
    void offer_plan();

    Search& search_;
    MonthRelaxation& relaxation_;
    const MasterProblem& root_;
    Random random_;
    /// The search's best, or one that is taken up.
    Solution plan_;
    /// By their legs.
    std::vector<Size> sizes_;
    double legs_freed_ = 0;
    double legs_freed_at_last_gain_;
    Cost cost_at_last_gain_;
};

}  // namespace crewpair
