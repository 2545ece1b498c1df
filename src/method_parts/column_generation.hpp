#pragma once

#include <functional>
#include <optional>

#include "master/master_problem.hpp"
#include "method_parts/context.hpp"
#include "method_parts/focus.hpp"
#include "method_parts/twins.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// What a round of pricing found.
struct Round {
    int added = 0;
    /// By raise_false_surplus_fees.
    int fees_raised = 0;
    Cost least_reduced_cost = 0;
    /// The negative reduced costs of some disjoint columns, added up: an estimate of how far the dual value lies
    /// above a bound.
    Cost infeasibility = 0;
    /// Set only by exact pricing that finished.
    std::optional<std::vector<Shortfall>> shortfalls;
};

/// How much of a large master's network the heuristic levels price in a round with Focus::narrow.
enum class Sweep : std::uint8_t {
    whole,
    /// Some windows of some bases, and what they find is copied to twins. The quick level only builds disjoint columns.
    sampled,
    /// The same, and every level also searches forward for the best column through each leg, which a dive needs.
    sampled_for_each_leg,
};

/// The two steps of column generation on one master.
class ColumnGeneration {
public:
    ColumnGeneration(const Context& context, MasterProblem& master, std::uint64_t seed);

    /// Prices at the master's duals and adds the columns to its pool. It lowers the duals by any reductions of duals.
    Round price(PricingLevel level, Focus focus = Focus::narrow);
    /// By the simplex method if the master is small, else by this many first-order iterations.
    void solve(int iterations);
    /// While many rows lack cover or the duals are foreign, it then evens the duals out among twins.
    void solve_and_smooth(int iterations);
    /// The best heuristic level for the open legs. On a thin network long layovers are common, and the thorough
    /// level's care for the trip rig pays; on a dense one it multiplies the labels for little.
    [[nodiscard]] PricingLevel fine_level() const;
    [[nodiscard]] bool suits_simplex() const { return master.row_count() <= simplex_rows; }
    [[nodiscard]] bool uses_simplex() const { return suits_simplex() && !master.stretches.is_spread(); }

    /// For letters: what it has learnt, but for its master.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(random, has_foreign_duals, work, has_sampled_, smoothings_, rows_at_last_solve_);
    }

    const Context& context;
    MasterProblem& master;
    Random random;
    PricingSettings settings;
    Sweep sweep = Sweep::whole;
    double pool_columns_per_row = 4;
    /// False while something refers to the pool's columns by index.
    bool may_purge = true;
    /// The duals are those of another period. They cover the rows soon, but their noise would slow exact pricing down.
    bool has_foreign_duals = false;
    /// Is shown each column that pricing returns for this member.
    std::function<void(const Column&)> on_found = [](const Column& /*column*/) {};
    /// All that it has done, in about the time that pricing needs for a label. It does not depend on the machine.
    double work = 0;

    /// Above the default, first-order iterations are quicker than CLP, though they never quite reach the optimum.
    int simplex_rows = 100;

private:
    [[nodiscard]] bool samples() const;
    [[nodiscard]] Sampling choose_sample(PricingLevel level);
    [[nodiscard]] Twins& twins();
    [[nodiscard]] std::vector<Column> copy_to_twins(const Twins::Originals& originals);
    /// Returns for how many legs it has raised the fee for a surplus.
    int tend_pool();

    /// A copy of its own, made when it is first needed.
    std::optional<Twins> twins_;
    bool has_sampled_ = false;
    int smoothings_ = 0;
    int rows_at_last_solve_ = 0;
};

}  // namespace crewpair
