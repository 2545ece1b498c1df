#include "run/folder/earlier_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "checker/checker.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/run_files.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "run/folder/plan_copies.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

constexpr std::array run_files{"summary.json", "snapshot.previous.h5", "snapshot.h5", "pairings.csv",
                               "report.html",  "progress.csv",         "windows.csv", "batches.csv",
                               "proof.json",   "leg_prices.csv",       "details.json"};

/// A position means something only to the method that it is in.
void require_same_method(const fs::path& folder, const SolveOptions& options, const Snapshot& snapshot) {
    for (const char* name : {"method", "clusters", "window", "overlap"}) {
        const auto value = [name](const std::map<std::string, std::string>& values) {
            return values.contains(name) ? values.at(name) : "the default";
        };
        if (value(snapshot.options) == value(options.values)) continue;
        throw InputError(
            folder / "snapshot.h5",
            fmt::format("is of a run with --{} {}, not {}. To change it, start another run with --initial {}", name,
                        value(snapshot.options), value(options.values), (folder / "pairings.csv").string()));
    }
}

/// Without a snapshot, only the plan itself can tell whether the folder's run had these inputs.
void require_own_plan(const fs::path& folder, const Instance& instance, const WrittenPlan& plan) {
    const Verdict verdict = Checker(instance).check(plan);
    bool fits = verdict.violations.empty();
    if (fits && fs::exists(folder / "summary.json")) {
        const RunSummary summary = read_summary(read_run(folder));
        fits = summary.stop_reason == "running" || std::abs(summary.cost - verdict.cost.total()) < 0.01;
    }
    if (!fits) throw InputError(folder, "holds a plan for other inputs; give another --out folder, or --overwrite");
}

std::optional<WrittenProof> earlier_proof(const fs::path& file, const Instance& instance, const Warn& warn) {
    if (!fs::exists(file)) return std::nullopt;
    try {
        return read_proof(file, instance);
    } catch (const InputError& error) {
        warn(fmt::format("{}; that file is passed over", error.what()));
        return std::nullopt;
    }
}

}  // namespace

EarlierRun take_over_folder(const fs::path& folder, const SolveOptions& options, const CommittedInstance& problem,
                            SnapshotKeeper& snapshots) {
    const Warn& warn = options.instance.source.reading.warn;
    EarlierRun earlier;
    if (options.overwrite) {
        keep_plan_copies(folder, options.instance.source, options.commitments, true);
        for (const char* name : run_files) remove_output(folder / name);
    } else if (options.resume) {
        earlier.snapshot = snapshots.load(warn);
        if (earlier.snapshot) require_same_method(folder, options, *earlier.snapshot);
        earlier.proof = earlier_proof(folder / "proof.json", problem.open, warn);
        if (!fs::exists(folder / "pairings.csv")) return earlier;
        try {
            earlier.plan = read_plan(folder / "pairings.csv");
        } catch (const InputError& error) {
            if (!earlier.snapshot) throw;
            warn(fmt::format("{}; the snapshot's plan is used", error.what()));
        }
        if (!earlier.snapshot) require_own_plan(folder, problem.whole, earlier.plan);
        keep_plan_copies(folder, options.instance.source, options.commitments, false);
    } else if (std::any_of(run_files.begin(), run_files.end(),
                           [&](const char* name) { return fs::exists(folder / name); })) {
        throw InputError(folder, "holds a run already; give --resume to go on with it, or --overwrite to replace it");
    }
    return earlier;
}

}  // namespace crewpair
