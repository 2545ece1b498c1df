#pragma once

#include <vector>

#include "master/master_problem.hpp"

namespace crewpair {

/// Proposes a window's first partition. It is independent of the window's initial solution.
class ClusterSource {
public:
    virtual ~ClusterSource() = default;
    /// Each leg's successor in its cluster, or no_leg. `previous` is what the window before planned for this
    /// window's legs.
    [[nodiscard]] virtual std::vector<LegId> links(const MasterProblem& master, const Plan& previous) = 0;
};

/// The pairings of a plan, or any chains of legs, cut at their deadheads. A later one goes before an earlier one.
class PlanClusters final : public ClusterSource {
public:
    /// If it `adapts`, the previous window's pairings take the place of those that they contradict.
    PlanClusters(Plan plan, bool adapts) : plan_(std::move(plan)), adapts_(adapts) {}
    [[nodiscard]] std::vector<LegId> links(const MasterProblem& master, const Plan& previous) override;

private:
    Plan plan_;
    bool adapts_;
};

/// The connections that the window's first-order LP uses almost fully.
class RelaxationClusters final : public ClusterSource {
public:
    [[nodiscard]] std::vector<LegId> links(const MasterProblem& master, const Plan& previous) override;
};

}  // namespace crewpair
