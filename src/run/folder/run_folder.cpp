#include "run/folder/run_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/atomic_file.hpp"

namespace crewpair {

RunFolder::RunFolder(std::filesystem::path path, const SolveOptions& options, const CommittedInstance& problem)
    : path_(std::move(path)),
      lock_(path_),
      snapshots_(path_, problem.open, options.snapshot_every),
      earlier_(take_over_folder(path_, options, problem, snapshots_)) {}

void RunFolder::clear_for(const Search& search) const {
    for (const char* name : {"details.json", "report.html"}) remove_output(path_ / name);
    for (const char* name : {"proof.json", "leg_prices.csv"}) {
        if (!search.proof()) remove_output(path_ / name);
    }
}

void RunFolder::write_snapshot(const Search& search, const RunRecord& record) {
    snapshots_.write([&] {
        return Snapshot{search.checkpoint(), record.facts.options, record.earlier_seconds + search.progress().seconds,
                        record.history, record.windows};
    });
}

void RunFolder::write(const RunRecord::Files& files) const {
    std::vector<FileContent> contents;
    for (const auto& [name, content] : files) contents.push_back({path_ / name, content});
    replace_files(contents);
}

void RunFolder::write_timings(const std::vector<SharedWork>& log, const std::string& timeline) const {
    std::string text = "kind,seconds,nonzeros,task_seconds,cores\n";
    for (const SharedWork& work : log) {
        text += fmt::format("{},{:.6f},{},{:.6f},{}\n", work.kind, work.seconds, work.nonzeros,
                            fmt::join(work.task_seconds, " "), work.cores);
    }
    replace_files({{path_ / "batches.csv", text}, {path_ / "timeline.csv", timeline}});
}

}  // namespace crewpair
