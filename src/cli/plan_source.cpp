#include "cli/plan_source.hpp"

#include <fmt/format.h>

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

PlanSource::PlanSource(CommandLine& line) : line_(line) {
    line.custom("instance", "INSTANCE", "the schedule to judge by; any plan may then stand for a run",
                [this](const std::string& path) { source_.path = path; });
    declare_terms(line, source_);
    declare_selection(line, source_);
}

RunFiles PlanSource::read(const std::filesystem::path& path) {
    if (!line_.given("instance")) {
        for (const char* flag :
             {"rules", "crew-availability", "carry-in", "bases", "airports", "from", "to", "fleet", "seat"}) {
            if (line_.given(flag)) throw InputError(fmt::format("--{} has no effect without --instance", flag));
        }
        return read_run(path);
    }
    if (!instance_) instance_ = read_instance(source_);
    const WrittenPlan plan = read_plan(path, source_.reading);
    const Verdict verdict = Checker(*instance_).check(plan);
    std::error_code unreadable;
    if (verdict.violations.empty() && std::filesystem::exists(path / "summary.json", unreadable)) {
        RunFiles run = read_run(path);
        RunFiles judged = files_of_plan(path, *instance_, plan, verdict);
        for (const char* name : {"pairings.csv", "details.json"}) run.texts[name] = std::move(judged.texts[name]);
        const RunSummary summary = read_summary(run);
        if (summary.cost == read_summary(judged).cost && is_run_of(*instance_, path, summary)) return run;
    }
    return files_of_plan(path, *instance_, plan, explained_verdict(*instance_, plan));
}

}  // namespace crewpair
