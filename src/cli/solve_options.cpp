#include "cli/solve_options.hpp"

#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "io/text/input_error.hpp"
#include "model/limits.hpp"
#include "platform/threads.hpp"

namespace crewpair {
namespace {

/// The flags that change a method's own settings.
struct Overrides {
    double window = 0;
    double overlap = -1;
    double fractional_share = AggregationSettings{}.fractional_share;
    bool no_surrogates = false;
    bool fixed_phases = false;
    bool no_retrospective = false;
    bool no_crash = false;

    void declare(CommandLine& line) {
        line.number<double>("window", "DAYS", window, 0.25, limits::horizon_days,
                            "the length of a window (default 7; 2 for rolling)");
        line.number<double>("overlap", "DAYS", overlap, 0, limits::horizon_days,
                            "what the next window solves again (default 2; 1 for rolling)");
        line.number("fractional-share", "P", fractional_share, 0.0, 1.0,
                    "dca: k rises only while fewer than P times the legs are fractional");
        line.flag("no-surrogates", no_surrogates, "dca: break clusters at once, without surrogate columns");
        line.flag("fixed-phases", fixed_phases, "dca: k = 0, 1, 2 in place of the dynamic rule");
        line.flag("no-retrospective", no_retrospective, "dca: never revise a branching decision");
        line.flag("no-crash", no_crash, "dca: begin each window from a plan, without first-order rounds");
    }

    [[nodiscard]] RollingSettings apply(const CommandLine& line, RollingSettings settings) const {
        if (line.given("window")) settings.window_days = window;
        if (line.given("overlap")) settings.overlap_days = overlap;
        constexpr double least_step = 0.1;
        if (settings.overlap_days + least_step > settings.window_days) {
            throw InputError(fmt::format("--overlap ({}) must be at least {} days shorter than --window ({})",
                                         settings.overlap_days, least_step, settings.window_days));
        }
        settings.aggregation.fractional_share = fractional_share;
        if (no_surrogates) settings.aggregation.surrogates = false;
        if (fixed_phases) settings.aggregation.phases = PhaseRule::fixed;
        if (no_retrospective) settings.branching.retrospective = false;
        if (no_crash) settings.crashes = false;
        return settings;
    }
};

bool is_predicted(const std::string& clusters) {
    return clusters != "relaxation" && clusters != "plan";
}

/// A flag that would be ignored is more likely a mistake than a wish.
void refuse_idle_flags(const CommandLine& line, const MethodSettings& options) {
    const auto refuse_unless = [&](bool applies, const char* flag) {
        if (!applies && line.given(flag)) {
            throw InputError(fmt::format("--{} has no effect with --method {}", flag, options.method));
        }
    };
    for (const char* flag : {"window", "overlap"}) refuse_unless(options.method != "auto", flag);
    for (const char* flag : {"fractional-share", "no-surrogates", "fixed-phases", "no-retrospective", "no-crash"}) {
        refuse_unless(options.method == "dca", flag);
    }
    const char* uses_anyway = options.clusters == "plan" ? "baseline" : "auto";
    refuse_unless(options.method == "dca" || (options.method == uses_anyway && !is_predicted(options.clusters)),
                  "clusters");
    refuse_unless(options.method == "auto" || options.method == "dca", "model");
    refuse_unless(options.method == "auto", "warm-start");
}

void settle_method(const CommandLine& line, const Overrides& overrides, SolveOptions& options) {
    MethodSettings& method = options.method;
    refuse_idle_flags(line, method);
    if (method.method == "baseline") {
        method.clusters = "plan";
        method.rolling = RollingSettings::baseline();
    } else if (method.method == "rolling") {
        method.rolling = RollingSettings::plain();
    } else if (method.method == "dca") {
        method.rolling = RollingSettings::dca();
        if (options.model && !line.given("clusters")) method.clusters = "adapt-h2";
    }
    if (method.method == "dca" && is_predicted(method.clusters) != options.model.has_value()) {
        throw InputError(
            fmt::format("--clusters {} {} --model", method.clusters, options.model ? "makes no use of" : "needs a"));
    }
    method.rolling = overrides.apply(line, method.rolling);
    if (line.given("no-crash") && method.clusters == "relaxation")
        throw InputError("--no-crash needs other --clusters than the relaxation's, or a --model");
    method.has_initial_plan = options.commitments.initial.has_value();
    options.values = line.values();
    options.values["clusters"] = method.clusters;
    if (method.method == "auto") return;
    options.values["window"] = fmt::format("{}", method.rolling.window_days);
    options.values["overlap"] = fmt::format("{}", method.rolling.overlap_days);
}

}  // namespace

std::optional<SolveOptions> parse_solve_options(const std::vector<std::string>& arguments) {
    SolveOptions options;
    Overrides overrides;
    CommandLine line("solve INSTANCE --out DIR [OPTIONS]");
    line.required("out", "DIR", options.out, "the folder for the plan and the summary");
    line.number("time-limit", "SECONDS", options.limits.seconds, 0.0, 1e9,
                "wall clock for the whole process, such as 600, 10m or 1h30m (default: none)");
    line.number("gap", "PERCENT", options.limits.gap_percent, 0.0, 1e9, "stop at this proven gap, such as 0.5 or 1%");
    line.number<std::uint64_t>("seed", "N", options.method.seed, 0, UINT64_MAX, "decides every random choice");
    options.commitments.declare(line);
    line.optional("warm-start", "RUN", options.warm_start, "auto: begin with the prices and columns of an earlier run");
    line.number("threads", "N", options.threads, 1, ThreadPool::most_threads,
                "in each process (default: the cores that it is allowed)");
    line.number("task-days", "N", options.days_per_task, 1, limits::horizon_days,
                "start days in one task of exact pricing; fewer need less memory (default: by the schedule)");
    line.flag("quiet", options.is_quiet, "print only warnings and errors");
    line.flag("resume", options.resume, "go on from the folder's snapshot, or start afresh if there is none");
    line.flag("overwrite", options.overwrite, "replace a run that is in the folder");
    line.number("snapshot-every", "SECONDS", options.snapshot_every, 0.0, 1e9, "the least time between snapshots");
    line.number("worker-timeout", "SECONDS", options.worker_timeout, 2.0, 1e9,
                "give up on a worker that is silent for so long");
    line.choice("method", options.method.method, {"auto", "dca", "baseline", "rolling"}, "the algorithm");
    line.choice("clusters", options.method.clusters, {"relaxation", "plan", "h1", "h2", "adapt-h1", "adapt-h2"},
                "dca: where the first clusters come from, which with --model is adapt-h2");
    line.optional("model", "FILE", options.model, "auto, dca: a connection predictor that train wrote");
    options.device.declare(line);
    declare_abstention(line, options.abstain_percent);
    overrides.declare(line);
    declare_instance(line, options.source);
    if (!line.parse(arguments)) return std::nullopt;

    if (options.resume && options.overwrite) throw InputError("give --resume or --overwrite, not both");
    options.commitments.validate();
    settle_method(line, overrides, options);
    return options;
}

}  // namespace crewpair
