#pragma once

#include <filesystem>
#include <string>

#include "cli/progress_table.hpp"
#include "cli/snapshot_keeper.hpp"
#include "parallel/rank_report.hpp"
#include "run/run_record.hpp"

namespace crewpair {

/// Keeps a run's files and its progress table up to date.
class RunFolder final : public Observer {
public:
    /// `instance` is the whole one. The arguments must outlive it.
    RunFolder(std::filesystem::path folder, const Instance& instance, RunRecord& record,
              const TimedWorkforce& workforce, SnapshotKeeper& snapshots, bool is_quiet);

    /// Goes on with the history of earlier processes.
    void continue_from(const Snapshot& snapshot);
    /// Writes the first snapshot. Nothing is written before, so that a resumed run cannot undo a better plan.
    void begin(const Search& search);
    void finish(StopReason reason, const std::vector<RankReport>& ranks);

    void improved(const Solution& plan, const Progress& progress) override;
    void advanced(const Progress& progress) override;
    void finished_window(const WindowRecord& record) override { record_.note_window(record); }
    void say(const std::string& text) { table_.say(text); }

private:
    void write(const Progress& progress);
    void write_snapshot();
    void list_some(const char* what, std::size_t count, const std::function<std::string(std::size_t)>& line);

    std::filesystem::path folder_;
    const Instance& instance_;
    RunRecord& record_;
    const TimedWorkforce& workforce_;
    SnapshotKeeper& snapshots_;
    const Search* search_ = nullptr;
    ProgressTable table_;
    /// Of the files on disk.
    Progress written_;
    bool is_write_owed_ = false;
};

}  // namespace crewpair
