#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/run/verdict_report.hpp"
#include "run/committed_instance.hpp"
#include "run/staff/staff.hpp"
#include "run_state/search.hpp"
#include "run_state/uncovered_reasons.hpp"

namespace crewpair {

/// Follows a search and gives the contents of its files. It gives no plan before the checker has passed it.
class RunRecord {
public:
    /// Names and contents, in the order in which they are to be written.
    using Files = std::vector<std::pair<std::string, std::string>>;

    /// The search is one of `problem.open`. `known` has what is known at the start.
    RunRecord(const CommittedInstance& problem, RunFacts known, Staff& staff);

    void note_progress(const Progress& progress);
    /// Adds a row to the history.
    void note_improvement(const Progress& progress);
    void note_window(const WindowRecord& record);
    /// Cores that can be spared then find out why no pairing operates them.
    void note_uncoverable(const Search& search, const std::vector<LegId>& legs);
    /// Finds out why legs are uncovered, which counts as time of the run. Returns the last progress, which it has
    /// noted.
    Progress note_end(const Search& search, StopReason reason);

    /// The files that differ from those of the last call. Throws std::logic_error if the checker disagrees with the
    /// search.
    [[nodiscard]] Files changed_files(const Search& search, const Progress& progress);

    /// Of the last call.
    [[nodiscard]] const WrittenPlan& plan() const { return named_; }
    [[nodiscard]] const Verdict& verdict() const { return verdict_; }

    RunFacts facts;
    /// Of the processes that worked on the run before it was resumed.
    double earlier_seconds = 0;
    /// The contents of progress.csv and windows.csv.
    std::string history;
    std::string windows;

private:
    /// Takes up the search's plan, unless it has that already.
    void judge(const Search& search);
    void explain_uncovered_legs(const Search& search, double seconds, bool is_final);

    const CommittedInstance& problem_;
    const Instance& instance_;
    int cores_;
    Checker checker_;
    StrandedInquiry inquiry_;
    UncoveredReasons reasons_;
    Progress last_;
    /// The fingerprint of the search's instance.
    std::string proven_problem_;
    std::optional<Cost> given_bound_;
    /// With the locked pairings. A search may change it for another of the same cost.
    Plan plan_;
    bool has_judged_ = false;
    bool has_given_plan_ = false;
    WrittenPlan named_;
    Verdict verdict_;
};

}  // namespace crewpair
