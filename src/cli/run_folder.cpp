#include "cli/run_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/text/atomic_file.hpp"

namespace crewpair {
namespace {

/// A bound may rise in every round, and each write waits for the disk.
constexpr double seconds_between_bounds = 1;

std::string format_batches(const std::vector<SharedWork>& log) {
    std::string text = "kind,seconds,nonzeros,task_seconds\n";
    for (const SharedWork& work : log) {
        text += fmt::format("{},{:.6f},{},{:.6f}\n", work.kind, work.seconds, work.nonzeros,
                            fmt::join(work.task_seconds, " "));
    }
    return text;
}

std::string count_of_legs(const Instance& instance) {
    const auto count = [&](Cover cover) {
        return std::count_if(instance.legs.begin(), instance.legs.end(),
                             [=](const Leg& leg) { return leg.cover == cover; });
    };
    const std::string all = fmt::format("{} legs", instance.legs.size());
    return count(Cover::deadhead_only) == 0 ? all : fmt::format("{} ({} to operate)", all, count(Cover::required));
}

RunFacts::Rank as_fact(const RankReport& report) {
    RunFacts::Rank rank{report.host, report.peak_megabytes, {}, report.threads};
    for (std::size_t i = 0; i < activity_names.size(); ++i)
        rank.seconds.emplace_back(activity_names[i], report.seconds[i]);
    return rank;
}

}  // namespace

RunFolder::RunFolder(std::filesystem::path folder, const Instance& instance, RunRecord& record,
                     const TimedWorkforce& workforce, SnapshotKeeper& snapshots, bool is_quiet)
    : folder_(std::move(folder)),
      instance_(instance),
      record_(record),
      workforce_(workforce),
      snapshots_(snapshots),
      table_(is_quiet ? nullptr : stdout) {
    const RunFacts& facts = record.facts;
    table_.say(fmt::format("crewpair {}: {}, {} airports, {} bases; method {}, seed {}, {} rank{}{}", facts.version,
                           count_of_legs(instance), instance.airport_names.size(), instance.bases.size(), facts.method,
                           facts.seed, facts.ranks, facts.ranks == 1 ? "" : "s",
                           facts.threads == 1 ? "" : fmt::format(" of {} threads", facts.threads)));
}

void RunFolder::continue_from(const Snapshot& snapshot) {
    record_.earlier_seconds = snapshot.seconds;
    record_.history = snapshot.progress;
    record_.windows = snapshot.windows;
    table_.say(fmt::format("resuming from the snapshot after {:.1f} seconds of work", snapshot.seconds));
    if (snapshot.is_reopened)
        table_.say(
            "the release that wrote it read these rules otherwise, so each pairing and the bound are judged afresh");
}

void RunFolder::begin(const Search& search) {
    search_ = &search;
    record_.facts.resumes = search.resumes();
    // What an earlier process has left would pass for this one's.
    for (const char* name : {"details.json", "report.html"}) remove_output(folder_ / name);
    for (const char* name : {"proof.json", "leg_prices.csv"}) {
        if (!search.proof()) remove_output(folder_ / name);
    }
    write_snapshot();
    if (!search.plan().empty() || std::filesystem::exists(folder_ / "summary.json"))
        improved(search.plan(), search.progress());
}

void RunFolder::improved(const Solution& /*plan*/, const Progress& progress) {
    if (search_ == nullptr) return;
    record_.note_improvement(progress);
    is_write_owed_ = true;
    if (progress.cost != written_.cost || !written_.bound) write(progress);
    advanced(progress);
}

void RunFolder::advanced(const Progress& progress) {
    record_.note_progress(progress);
    if (is_write_owed_ && progress.seconds >= written_.seconds + seconds_between_bounds) write(progress);
    table_.update(progress);
    if (search_ != nullptr && snapshots_.is_due()) write_snapshot();
}

void RunFolder::write_snapshot() {
    snapshots_.write([this] {
        return Snapshot{search_->checkpoint(), record_.facts.options,
                        record_.earlier_seconds + search_->progress().seconds, record_.history, record_.windows};
    });
}

void RunFolder::finish(StopReason reason, const std::vector<RankReport>& ranks) {
    // The summary says that the run has ended only when all else is on disk.
    write_snapshot();
    replace_files({{folder_ / "batches.csv", format_batches(workforce_.log())}});
    RunFacts& facts = record_.facts;
    for (const RankReport& report : ranks) facts.by_rank.push_back(as_fact(report));
    const Progress progress = record_.note_end(*search_, reason);
    write(progress);
    table_.finish(progress);
    const Verdict& verdict = record_.verdict();
    const auto share = facts.avoidable_gap_percent;
    table_.say(fmt::format("the avoidable cost is {:.2f}{}", verdict.cost.avoidable(),
                           share ? fmt::format(", and the gap is {:.3f}% of it", *share) : ""));
    table_.say(fmt::format("stopped on {}: {} pairings, {} deadheads, {} legs uncovered; the plan is {}",
                           facts.stop_reason, verdict.pairings, verdict.deadheads, verdict.uncovered.size(),
                           (folder_ / "pairings.csv").string()));
    if (facts.repair)
        table_.say(fmt::format("{} of the {} initial pairings are kept", facts.repair->kept, facts.repair->published));
    if (reason == StopReason::signal) table_.say("the same command with --resume goes on from here");
    list_some("uncovered legs", verdict.uncovered.size(),
              [&](std::size_t i) { return "uncovered: " + describe_uncovered(instance_, verdict, i); });
    const auto& stranded = verdict.deadheads_on_uncovered_legs;
    list_some("deadheads on uncovered legs", stranded.size(),
              [&](std::size_t i) { return describe(instance_, stranded[i]); });
}

void RunFolder::list_some(const char* what, std::size_t count, const std::function<std::string(std::size_t)>& line) {
    constexpr std::size_t listed = 10;
    for (std::size_t i = 0; i < std::min(listed, count); ++i) table_.say(line(i));
    if (count > listed) table_.say(fmt::format("summary.json lists the other {}", what));
}

void RunFolder::write(const Progress& progress) {
    record_.facts.snapshots = snapshots_.count();
    record_.facts.snapshot_seconds = snapshots_.seconds();
    const RunRecord::Files changed = record_.changed_files(*search_, progress);
    std::vector<FileContent> files;
    for (const auto& [name, content] : changed) files.push_back({folder_ / name, content});
    replace_files(files);
    written_ = progress;
    is_write_owed_ = false;
}

}  // namespace crewpair
