#pragma once

#include <vector>

#include "decomposition/duals.hpp"
#include "decomposition/scope.hpp"
#include "master/column_pool.hpp"
#include "master/proximal_steps.hpp"
#include "master/stretches.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// Which slack variable of a row was in the last simplex basis.
enum class BasicSlack : std::uint8_t { none, own, shortage, surplus };

/// The restricted master and its last solution, which every LP method reads and updates:
///
///     minimise    cost x + uncovered_price shortage + deadhead_fee surplus + excess_rate excess
///     subject to  cover x + shortage - surplus = 1     for each row
///                 credit x - excess <= credit room     for each base
///
/// Further steps of the excess rate, minimum credits and quotas are rows like the last; see soft_rows.hpp.
/// Where the rules let it, a surplus crew can deadhead for at most the fee, and the surplus leaves the LP
/// value as it is. It bounds each dual from below. Where they do not, the fee is raised; see method_parts/surplus.hpp.
///
/// A master may be spread over a team. Every member then has all of it but the pool, and makes the same calls.
class MasterProblem {
public:
    /// The instance must outlive it.
    MasterProblem(const Instance& instance, Scope first_scope, Duals first_duals);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] const std::vector<LegId>& rows() const { return rows_; }
    [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }
    /// The position of a step's leg in rows(), or -1 if the step covers no row.
    [[nodiscard]] int row_of(Step step) const { return step.operated() ? row_of_[step.leg()] : -1; }
    /// The range of a leg's dual.
    [[nodiscard]] Cost least_dual(LegId leg) const;
    [[nodiscard]] Cost greatest_dual(LegId leg) const;
    /// The most that a unit of a quota or a cut may cost.
    [[nodiscard]] Cost quota_price(int quota) const { return instance_->quota_price(quota); }
    /// The column must have its cuts noted.
    [[nodiscard]] Cost reduced_cost(const Column& column) const { return duals.reduced_cost(column); }
    [[nodiscard]] Cost reduced_cost(int column) const { return reduced_cost(pool, column); }
    [[nodiscard]] Cost reduced_cost(const ColumnPool& from, int column) const {
        return duals.reduced_cost(from[column].cost, from[column].base, from[column].credit, from.steps(column),
                                  from.quotas(column));
    }
    /// A column's cost, less what its lookahead legs earn.
    [[nodiscard]] Cost net_cost(Cost cost, std::span<const Step> steps) const;
    [[nodiscard]] Cost net_cost(int column) const { return net_cost(pool[column].cost, pool.steps(column)); }
    /// Whether the scope allows a pairing with these steps.
    [[nodiscard]] bool admits(std::span<const Step> steps) const;
    /// The dual objective. It bounds the LP only if no pairing prices below zero.
    [[nodiscard]] Cost dual_value() const;
    [[nodiscard]] const Team& team() const { return stretches.team(); }
    /// Of this member's.
    [[nodiscard]] int fractional_columns() const;
    /// See Stretches::gather_for_all.
    [[nodiscard]] ColumnPool gathered(const Stretches::Choice& is_chosen) const {
        return stretches.gather_for_all(pool, is_chosen);
    }

    /// Takes the prices of legs and bases, each moved into its range.
    void guess_duals(const Duals& guess);
    /// Raises the fee for a surplus on the leg. False if it is beyond what any surplus can be worth already.
    bool raise_surplus_fee(LegId leg);
    /// Replaces the cuts, and notes them in the pool's columns.
    void set_cuts(std::vector<Cut> cuts, std::span<const Cost> prices);
    /// Makes the column's quotas hold its counts in the scope's cuts, and in no others.
    void note_cuts(Column& column);
    /// Takes those that belong to this member. Returns how many of them were new.
    int add(const std::vector<Column>& columns);
    /// Drops the unused columns of greatest reduced cost, down to about `columns_per_row`. Each row keeps one.
    void purge(double columns_per_row);
    /// Takes a column into the plan: closes its rows and charges its base. Call scope_changed() after the last.
    void fix(const Column& column);
    /// Fixes these arcs between open legs, and makes one row of each chain of them. No two may lead to one leg.
    void contract(std::vector<LegId> next);
    /// Undoes that for the chains that are still open.
    void expand();
    [[nodiscard]] bool is_contracted() const { return !chained_duals_.empty(); }
    /// Renumbers the rows and drops the columns that the scope no longer admits.
    void scope_changed();

    /// The columns are those of the team's leader.
    void spread_over(Team members);
    /// See Stretches::collect.
    void collect() { stretches.collect(pool); }

    /// For letters: all but the pool, of a master without cuts. Call scope_changed() after reading them.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(scope, duals, proximal_steps, value, primal_weight, leg_slacks, base_slacks, lowered_, chained_duals_);
    }

    Scope scope;
    /// This member's columns.
    ColumnPool pool;
    Stretches stretches;
    Duals duals;
    ProximalSteps proximal_steps;
    /// The LP value over the pool; an estimate after a first-order solve. Never a bound.
    Cost value = infinity;
    /// The first-order method's ratio of dual to primal steps.
    double primal_weight;
    /// Per leg, and per soft row. Empty if the last solve left no basis.
    std::vector<BasicSlack> leg_slacks;
    std::vector<BasicSlack> base_slacks;

private:
    const Instance* instance_;
    std::vector<LegId> rows_;
    std::vector<int> row_of_;
    /// Per leg: the leg that a fixed arc demands before it. Empty without fixed arcs.
    std::vector<LegId> forced_previous_;
    /// Per leg: by how much its lower bound has been lowered. Empty if none has.
    std::vector<Cost> lowered_;
    /// Per leg: what a chained one has handed to its row. Empty unless the master is contracted.
    std::vector<Cost> chained_duals_;
    bool has_lookahead_ = false;
    CutCounter cut_counter_;
};

/// The unit in which duals differ: about what a duty costs beyond its pay.
[[nodiscard]] Cost overhead_scale(const Instance& instance);

/// What a minute of block time is usually worth: its pay and a share of a duty's overhead.
[[nodiscard]] Cost usual_dual_rate(const Instance& instance);

/// Each leg at the usual rate.
[[nodiscard]] Duals starting_duals(const Instance& instance);

}  // namespace crewpair
