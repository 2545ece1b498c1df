#pragma once

#include <vector>

#include "decomposition/pricer.hpp"
#include "pricing/completions.hpp"
#include "pricing/disjoint_columns.hpp"
#include "pricing/label_search.hpp"
#include "pricing/links.hpp"
#include "pricing/networks.hpp"
#include "pricing/task.hpp"

namespace crewpair {

/// Prices tasks one at a time, and reuses its memory. The networks must outlive it.
class TaskPricer {
public:
    explicit TaskPricer(Networks& networks) : networks_(networks) {}
    TaskPricer(const TaskPricer&) = delete;
    TaskPricer& operator=(const TaskPricer&) = delete;

    [[nodiscard]] PricingResult price(const PricingRequest& request, const PricingTask& task, Interrupt& interrupt);

private:
    [[nodiscard]] PricingResult search(const TaskView& view, const std::optional<Sampling>& sampling,
                                       std::uint64_t seed, Interrupt& interrupt);
    [[nodiscard]] std::vector<Column> choose_columns(const TaskView& view, std::uint64_t seed);
    /// Points `beginnings` at those of the last bounding pass, if there is one. False if it did not finish.
    [[nodiscard]] bool narrow_down(TaskView view, const Beginnings*& beginnings, Interrupt& interrupt);
    /// Lowers `own_duals_`, which the view sees, and renews the completions. False if that did not finish.
    [[nodiscard]] bool reduce_duals(const TaskView& view, Cost limit, Interrupt& interrupt);
    void add_published(const TaskView& view, PricingResult& result) const;

    [[nodiscard]] const Instance& instance() const { return networks_.appraiser().instance(); }

    Networks& networks_;
    Links links_;
    /// Of the sweeps of the task so far, and what its last one may have.
    std::size_t labels_ = 0;
    std::size_t most_labels_ = 0;
    /// Those of the request, less the task's reductions of duals.
    Duals own_duals_;
    Completions completions_;
    LabelSearch search_;
    DisjointColumns disjoint_columns_;
    std::vector<int> uses_;
};

}  // namespace crewpair
