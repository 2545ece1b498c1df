#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/checker.hpp"
#include "decomposition/column.hpp"
#include "run_state/stranded_legs.hpp"

namespace crewpair {

/// Finds out, by exact pricing, why legs are uncovered, and remembers it. The instance must outlive it.
class UncoveredReasons {
public:
    /// A pairing costs what the `commitments` add, too. Without an `inquiry` for the same legs, all is done here.
    explicit UncoveredReasons(const Instance& instance, Commitments commitments = {},
                              StrandedInquiry* inquiry = nullptr)
        : instance_(instance), commitments_(std::move(commitments)), inquiry_(inquiry) {}

    /// One for each of a plan's uncovered legs, which rise. Those that it knows nothing of are examined until the
    /// deadline. Unless the plan `is_final`, that waits until they are few.
    [[nodiscard]] std::vector<UncoveredReason> of(const std::vector<LegId>& legs, const Deadline& deadline,
                                                  bool is_final);
    /// The same for a verdict's uncovered legs, with the rules that bar them.
    void explain(Verdict& verdict, const Deadline& deadline, bool is_final);

    /// Saves the search for a pairing that operates one of these.
    void note_uncoverable(const std::vector<LegId>& legs) { uncoverable_.insert(legs.begin(), legs.end()); }
    /// Lets the inquiry begin on legs that no pairing operates.
    void foresee(const std::vector<LegId>& uncoverable, const Deadline& deadline);

private:
    void examine(const std::vector<LegId>& legs, const std::vector<LegId>& uncovered, const Deadline& deadline,
                 bool is_final);
    void note_pairings(const std::vector<Column>& columns, const std::vector<LegId>& uncovered);
    void examine_stranded(const std::vector<LegId>& legs, const Deadline& deadline, bool is_final);
    void note_bar(LegId leg, std::optional<std::string> rule);

    const Instance& instance_;
    Commitments commitments_;
    StrandedInquiry* inquiry_;
    /// The uncovered legs of the last final plan.
    std::vector<LegId> settled_for_;
    std::set<LegId> uncoverable_;
    /// While the plan was not final.
    std::set<LegId> tried_;
    std::map<LegId, UncoveredReason> known_;
    std::map<LegId, std::string> barring_rules_;
};

/// Adds the reasons that a few seconds can find.
void explain_uncovered(const Instance& instance, Verdict& verdict);
/// The checker's, with those reasons.
[[nodiscard]] Verdict explained_verdict(const Instance& instance, const WrittenPlan& plan);

}  // namespace crewpair
