#pragma once

#include <optional>

#include "methods/auto/month_relaxation.hpp"

namespace crewpair {

/// Takes the bound past the LP value: by cuts, and by searching all plans within the gap.
class GapClosing {
public:
    /// `root` is the solved master of the whole month.
    GapClosing(Search& search, const MasterProblem& root, std::uint64_t seed);

    /// Whether the schedule is small enough for cuts, and they have paid so far.
    [[nodiscard]] bool may_cut() const { return may_cut_; }
    /// Some rounds of cuts, and then a proof. Returns the work.
    double cut();
    /// Searches ever more of the gap, until the pairings or the nodes are too many.
    void search(int most_nodes);

private:
    Search& search_;
    const MasterProblem& root_;
    std::uint64_t seed_;
    bool may_cut_;
    /// Made with the first cut. Dives and neighbourhoods do better on the root, whose pricing is quicker.
    std::optional<MonthRelaxation> with_cuts_;
};

}  // namespace crewpair
