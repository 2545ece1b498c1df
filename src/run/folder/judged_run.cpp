#include "run/folder/judged_run.hpp"

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"
#include "run_state/uncovered_reasons.hpp"
#include "storage/instance_arrays.hpp"
#include "storage/snapshot_file.hpp"

namespace crewpair {
namespace {

bool is_run_of(const Instance& instance, const std::filesystem::path& folder, const RunSummary& summary) {
    if (!summary.problem.empty()) return summary.problem == fingerprint_of(instance);
    // Earlier releases kept the problem only in the snapshot.
    try {
        const Snapshot snapshot = read_snapshot(folder / "snapshot.h5", instance);
        return !snapshot.is_reopened && (snapshot.checkpoint.bound || !summary.bound.lower_bound);
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

RunFiles judged_run(const Instance& instance, const std::filesystem::path& path, const Reading& reading) {
    const WrittenPlan plan = read_plan(path, reading);
    Verdict verdict = Checker(instance).check(plan);
    std::error_code unreadable;
    if (verdict.violations.empty() && std::filesystem::exists(path / "summary.json", unreadable)) {
        RunFiles run = read_run(path);
        RunFiles judged = files_of_plan(path, instance, plan, verdict);
        for (const char* name : {"pairings.csv", "details.json"}) run.texts[name] = std::move(judged.texts[name]);
        const RunSummary summary = read_summary(run);
        if (summary.cost == read_summary(judged).cost && is_run_of(instance, path, summary)) return run;
    }
    explain_uncovered(instance, verdict);
    return files_of_plan(path, instance, plan, verdict);
}

}  // namespace crewpair
