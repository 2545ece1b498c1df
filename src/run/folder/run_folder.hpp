#pragma once

#include <filesystem>

#include "io/text/folder_lock.hpp"
#include "run/folder/earlier_run.hpp"
#include "run/solve/run_record.hpp"

namespace crewpair {

/// The output folder of a run, which it holds while it lives.
class RunFolder {
public:
    /// Takes over from the run that is there, if the options allow. `problem` must outlive it. Throws InputError.
    RunFolder(std::filesystem::path path, const SolveOptions& options, const CommittedInstance& problem);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] bool is_locked() const { return lock_.held(); }
    [[nodiscard]] EarlierRun take_earlier_run() { return std::move(earlier_); }
    [[nodiscard]] const SnapshotKeeper& snapshots() const { return snapshots_; }
    [[nodiscard]] bool has_summary() const { return std::filesystem::exists(path_ / "summary.json"); }

    /// Removes what an earlier process has left, and what would pass for this search's.
    void clear_for(const Search& search) const;
    void write_snapshot(const Search& search, const RunRecord& record);
    void write(const RunRecord::Files& files) const;
    void write_timings(const std::vector<SharedWork>& log, const std::string& timeline) const;

private:
    std::filesystem::path path_;
    FolderLock lock_;
    SnapshotKeeper snapshots_;
    EarlierRun earlier_;
};

}  // namespace crewpair
