#pragma once

#include <filesystem>
#include <string>

#include "cli/progress_table.hpp"
#include "cli/snapshot_keeper.hpp"
#include "io/run/verdict_report.hpp"
#include "parallel/rank_report.hpp"
#include "search/search.hpp"
#include "search/timed_workforce.hpp"
#include "search/uncovered_reasons.hpp"

namespace crewpair {

/// Keeps a run's files and its progress table up to date. No plan is written before the checker has passed it.
class RunFolder final : public Observer {
public:
    /// `instance` is the whole one, and `locked` what the search's instance lacks of it. `facts` has what is known at
    /// the start.
    RunFolder(std::filesystem::path folder, const Instance& instance, Plan locked, RunFacts facts,
              const TimedWorkforce& workforce, SnapshotKeeper& snapshots);

    /// Goes on with the history of earlier processes.
    void continue_from(const Snapshot& snapshot);
    /// Writes the first snapshot. Nothing is written before, so that a resumed run cannot undo a better plan.
    void begin(const Search& search);
    void finish(StopReason reason, const std::vector<RankReport>& ranks);

    void improved(const Solution& plan, const Progress& progress) override;
    void advanced(const Progress& progress) override;
    void finished_window(const WindowRecord& record) override;
    void say(const std::string& text) { table_.say(text); }

private:
    /// Adds a row to the history, and writes.
    void record(const Solution& plan, const Progress& progress);
    void write(const Solution& solution, const Progress& progress);
    void judge(const Solution& solution, std::string& pairings);
    void book_phase(const Progress& progress);
    void write_snapshot();
    void list_uncovered_legs();

    std::filesystem::path folder_;
    const Instance& instance_;
    Plan locked_;
    Checker checker_;
    UncoveredReasons reasons_;
    RunFacts facts_;
    const TimedWorkforce& workforce_;
    SnapshotKeeper& snapshots_;
    const Search* search_ = nullptr;
    ProgressTable table_;
    Progress last_;
    std::optional<Cost> written_cost_;
    std::optional<Cost> written_bound_;
    Verdict verdict_;
    double earlier_seconds_ = 0;
    std::string history_;
    std::string windows_;
};

}  // namespace crewpair
