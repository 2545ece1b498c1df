#include "run/solve/run_keeper.hpp"

namespace crewpair {
namespace {

/// A bound may rise in every round, and each write waits for the disk.
constexpr double seconds_between_bounds = 1;

}  // namespace

void RunKeeper::begin(const Search& search) {
    search_ = &search;
    record_.facts.resumes = search.resumes();
    if (folder_ != nullptr) {
        folder_->clear_for(search);
        folder_->write_snapshot(search, record_);
    }
    if (!search.plan().empty() || (folder_ != nullptr && folder_->has_summary()))
        improved(search.plan(), search.progress());
}

void RunKeeper::improved(const Solution& /*plan*/, const Progress& progress) {
    if (search_ == nullptr) return;
    record_.note_improvement(progress);
    // A search that has reached its gap is about to write its last files.
    is_write_owed_ = folder_ != nullptr && !search_->has_reached_gap();
    if (is_write_owed_ && (progress.cost != written_.cost || !written_.bound)) write(progress);
    advanced(progress);
    if (on_improvement_) on_improvement_(progress);
}

void RunKeeper::advanced(const Progress& progress) {
    record_.note_progress(progress);
    if (is_write_owed_ && progress.seconds >= written_.seconds + seconds_between_bounds) write(progress);
    table_.update(progress);
    if (search_ != nullptr && folder_ != nullptr && folder_->snapshots().is_due() && !search_->has_reached_gap())
        folder_->write_snapshot(*search_, record_);
}

double RunKeeper::seconds_between_checkpoints() const {
    return folder_ != nullptr ? folder_->snapshots().interval() : infinity;
}

RunFiles RunKeeper::finish(StopReason reason, Staff& staff) {
    // The summary says that the run has ended only when all else is on disk.
    if (folder_ != nullptr) folder_->write_snapshot(*search_, record_);
    const Progress progress = record_.note_end(*search_, reason);
    const StaffReport report = staff.report();
    if (folder_ != nullptr) folder_->write_timings(staff.workforce().log, report.timeline());
    record_.facts.by_rank = report.as_facts();
    write(progress);
    table_.finish(progress);
    return std::move(files_);
}

void RunKeeper::write(const Progress& progress) {
    if (folder_ != nullptr) {
        record_.facts.snapshots = folder_->snapshots().count();
        record_.facts.snapshot_seconds = folder_->snapshots().seconds();
    }
    RunRecord::Files changed = record_.changed_files(*search_, progress);
    if (folder_ != nullptr) folder_->write(changed);
    for (auto& [name, content] : changed) files_.texts[name] = std::move(content);
    written_ = progress;
    is_write_owed_ = false;
}

}  // namespace crewpair
