#pragma once

#include <span>
#include <vector>

#include "decomposition/scope.hpp"
#include "master/master_problem.hpp"

namespace crewpair {

/// The rows of a master in clusters: chains of legs that one crew is expected to fly in a row.
class Partition {
public:
    /// A non-zero of M a, where M is the paper's block transformation: each leg's row less that of the leg before
    /// it in its cluster. The first legs' rows make the aggregated master, and the others the complementary problem.
    struct Term {
        LegId leg;
        double coefficient;
        bool operator==(const Term&) const = default;
    };

    /// `links` gives each leg's successor or no_leg, and may be empty. A link is ignored unless both legs have a row
    /// and the second has no other predecessor.
    explicit Partition(const Scope& scope, const std::vector<LegId>& links = {});

    [[nodiscard]] const std::vector<LegId>& links() const { return next_; }
    [[nodiscard]] LegId next(LegId leg) const { return next_[leg]; }
    [[nodiscard]] bool begins_cluster(LegId leg) const { return previous_[leg] == no_leg; }
    [[nodiscard]] int cluster_count(const MasterProblem& master) const;

    /// Whether the steps operate a concatenation of whole clusters. One pass over them.
    [[nodiscard]] bool is_compatible(std::span<const Step> steps) const;
    /// Replaces `terms` by M a for the column a that covers these legs, which must rise.
    void transform(std::span<const LegId> legs, std::vector<Term>& terms) const;

    /// Breaks as few clusters as make the steps compatible.
    void split_for(std::span<const Step> steps);
    /// Makes a cluster of one leg.
    void isolate(LegId leg);

private:
    void cut_after(LegId leg);

    std::vector<LegId> next_;
    std::vector<LegId> previous_;
};

/// The flow from which a first-order solution is taken to have settled on a connection.
inline constexpr double almost_fully = 0.8;

/// The successions of operated legs, with no deadhead between them, that carry at least `least_flow` in the master's
/// solution, as links for a Partition.
[[nodiscard]] std::vector<LegId> links_with_flow(const MasterProblem& master, double least_flow);

/// A succession of two operated rows, and the sum of the values of the columns that have it.
struct ArcFlow {
    LegId from;
    LegId to;
    double flow;
};

/// All that the master's solution uses, by `from` and then `to`.
[[nodiscard]] std::vector<ArcFlow> arc_flows(const MasterProblem& master);

/// Sets the link of each leg that the pairing operates.
void link_along(const Pairing& pairing, std::vector<LegId>& links);

}  // namespace crewpair
