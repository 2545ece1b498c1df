#pragma once

#include <functional>
#include <string>

#include "io/run/run_files.hpp"
#include "run/folder/run_folder.hpp"
#include "run/solve/progress_table.hpp"
#include "run/staff/staff.hpp"

namespace crewpair {

/// Follows a search, and keeps its record, its progress table and its folder up to date.
class RunKeeper final : public Observer {
public:
    /// `folder` is null for a run that writes nothing. The arguments must outlive it.
    RunKeeper(RunRecord& record, RunFolder* folder, ProgressTable& table,
              std::function<void(const Progress&)> on_improvement)
        : record_(record), folder_(folder), table_(table), on_improvement_(std::move(on_improvement)) {}

    /// Writes the first snapshot. Nothing is written before, so that a resumed run cannot undo a better plan.
    void begin(const Search& search);
    /// Returns the files as they are at the end.
    [[nodiscard]] RunFiles finish(StopReason reason, Staff& staff);

    void improved(const Solution& plan, const Progress& progress) override;
    void advanced(const Progress& progress) override;
    void finished_window(const WindowRecord& record) override { record_.note_window(record); }
    void found_uncoverable(const std::vector<LegId>& legs) override { record_.note_uncoverable(*search_, legs); }
    [[nodiscard]] double seconds_between_checkpoints() const override;

private:
    void write(const Progress& progress);

    RunRecord& record_;
    RunFolder* folder_;
    ProgressTable& table_;
    std::function<void(const Progress&)> on_improvement_;
    const Search* search_ = nullptr;
    RunFiles files_;
    /// Of those files.
    Progress written_;
    bool is_write_owed_ = false;
};

}  // namespace crewpair
