#pragma once

#include <cstdint>
#include <vector>

#include "master/decision.hpp"
#include "master/linear_program.hpp"
#include "master/master_problem.hpp"
#include "master/partition.hpp"

namespace crewpair {

/// A variable of the unaggregated master: a column of the pool, or a leg's shortage or surplus.
struct Variable {
    enum class Kind : std::uint8_t { column, shortage, surplus };
    Kind kind;
    /// Into the pool, or a leg.
    int index;
};

/// Incompatible variables whose weighted sum is compatible. In the aggregated master it is a surrogate column.
struct Combination {
    std::vector<std::pair<Variable, double>> parts;
    double value = 0;
    bool basic = false;
};

/// The aggregated restricted master (ARMP) in CLP: one row for each cluster and base, over the compatible columns
/// and the surrogates. With a partition into single legs it is the plain master.
///
/// Shortage and surplus are priced so that each dual stays in a box around where it started. The
/// pool must not lose columns while there are surrogates, as they refer to it by index.
class AggregatedMaster {
public:
    AggregatedMaster(MasterProblem& problem, Partition first_partition);

    /// Solves from the last basis and sets the master's values and duals. A cluster's dual is shared out so that its
    /// legs all move alike. False if it was interrupted or CLP failed; the master is then as it was.
    [[nodiscard]] bool solve(LinearProgram::Method method, Interrupt& interrupt);
    /// Where the box held a dual back, moves it there and widens it.
    void recentre();
    /// Breaks the clusters that keep the parts from being compatible on their own.
    void split_for(const Combination& combination);
    /// Replaces the surrogates in use by their parts, and discards the others.
    void dissolve_surrogates();

    [[nodiscard]] Cost cost_of(Variable variable) const;
    [[nodiscard]] Cost reduced_cost(Variable variable) const;
    /// Replaces `terms` by the variable's column in M A.
    void transform(Variable variable, std::vector<Partition::Term>& terms) const;

    MasterProblem& master;
    Partition partition;
    std::vector<Combination> surrogates;
    RiskyDecisionRow risky;

private:
    struct Layout;

    void centre_box(LegId leg);
    void make_box_feasible();
    void add_rows(LinearProgram& lp, Layout& layout) const;
    void add_columns(LinearProgram& lp, Layout& layout) const;
    void read_values(const LinearProgram& lp, const Layout& layout);
    void read_duals(const LinearProgram& lp, const Layout& layout);
    void read_prices(const LinearProgram& lp, const Layout& layout);
    void note_use(Variable variable, double value);

    /// Per leg.
    std::vector<Cost> top_;
    std::vector<Cost> bottom_;
    std::vector<bool> violated_rows_;
    mutable std::vector<LegId> legs_;
};

}  // namespace crewpair
