#include "run/options/solve_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "ml/simple_rules.hpp"
#include "model/limits.hpp"
#include "platform/threads.hpp"

namespace crewpair {
namespace {

void declare_clusters(OptionTable& table, SolveOptions& options) {
    std::vector<std::string> names{"relaxation", "plan", "h1", "h2", "adapt-h1", "adapt-h2"};
    names.insert(names.end(), simple_rule_names.begin(), simple_rule_names.end());
    const std::string listed = fmt::format("{}, a plan, or a table of leg and next_leg", fmt::join(names, ", "));
    const auto assign = [&options, names, listed](const std::string& word) {
        std::error_code unreadable;
        const bool is_name = std::ranges::count(names, word) > 0;
        if (!is_name && word.find_first_of("./") == std::string::npos && !std::filesystem::exists(word, unreadable))
            throw OptionError(
                fmt::format("--clusters must be one of {}, not '{}'{}", listed, word, did_you_mean(word, names)));
        options.method.clusters = is_name ? word : "table";
        if (!is_name) options.cluster_table = word;
    };
    table.custom("clusters", "NAME|FILE",
                 fmt::format("dca: the first clusters: {} (default relaxation; adapt-h2 with --model)", listed),
                 assign);
}

int width_in(const std::string& word) {
    int width = 0;
    const char* end = word.data() + word.size();
    if (std::from_chars(word.data(), end, width).ptr != end || width < 1 || width > most_width)
        throw OptionError(
            fmt::format("--width must be auto or a whole number from 1 to {}, not '{}'", most_width, word));
    return width;
}

/// A flag that would be ignored is more likely a mistake than a wish.
void refuse_idle_flags(const OptionTable& table, const MethodSettings& options) {
    const auto refuse_unless = [&](bool applies, const char* flag) {
        if (!applies && table.given(flag)) {
            throw InputError(fmt::format("--{} has no effect with --method {}", flag, options.method));
        }
    };
    for (const char* flag : {"window", "overlap"}) refuse_unless(options.method != "auto", flag);
    for (const char* flag :
         {"window-order", "fractional-share", "no-surrogates", "fixed-phases", "no-retrospective", "no-crash"}) {
        refuse_unless(options.method == "dca", flag);
    }
    const char* uses_anyway = options.clusters == "plan" ? "baseline" : "auto";
    const bool is_shared =
        options.clusters == "relaxation" || options.clusters == "plan" || options.clusters == "table";
    refuse_unless(options.method == "dca" || (options.method == uses_anyway && is_shared), "clusters");
    refuse_unless(options.method == "auto" || options.method == "dca", "model");
    for (const char* flag : {"warm-start", "root-only"}) refuse_unless(options.method == "auto", flag);
}

void settle_method(const OptionTable& table, SolveOptions& options) {
    MethodSettings& method = options.method;
    refuse_idle_flags(table, method);
    if (method.method == "baseline") {
        method.clusters = "plan";
        method.rolling = RollingSettings::baseline();
    } else if (method.method == "rolling") {
        method.rolling = RollingSettings::plain();
    } else if (method.method == "dca") {
        method.rolling = RollingSettings::dca();
        method.rolling.is_side_by_side = true;
        if (options.model && !table.given("clusters")) method.clusters = "adapt-h2";
    }
    const std::string clusters = options.cluster_table.value_or(method.clusters).string();
    const bool needs_model = method.has_predicted_clusters() || method.clusters == "last-month";
    if ((method.method == "dca" || options.cluster_table) && needs_model != options.model.has_value()) {
        throw InputError(
            fmt::format("--clusters {} {} --model", clusters, options.model ? "makes no use of" : "needs a"));
    }
    method.rolling = options.method_flags.apply(table, method.rolling);
    // A job script gives --width auto whatever the method.
    if (!method.has_width() && table.given("width") && !options.takes_width_from_cores) {
        throw InputError(fmt::format("--width has no effect with {}",
                                     method.method == "dca" ? "rolling windows" : "--method " + method.method));
    }
    if (table.given("no-crash") && method.clusters == "relaxation")
        throw InputError("--no-crash needs other --clusters than the relaxation's, or a --model");
    method.has_initial_plan = options.commitments.has_initial_plan();
    options.values = table.values();
    options.values["clusters"] = clusters;
    if (method.method == "auto") return;
    options.values["window-order"] = method.rolling.is_side_by_side ? "side-by-side" : "rolling";
    options.values["window"] = fmt::format("{}", method.rolling.window_days);
    options.values["overlap"] = fmt::format("{}", method.rolling.overlap_days);
}

}  // namespace

void MethodFlags::declare(OptionTable& table) {
    table.number<double>("window", "DAYS", window, 0.25, limits::horizon_days,
                         "the length of a window (default 7; 2 for rolling)");
    table.number<double>("overlap", "DAYS", overlap, 0, limits::horizon_days,
                         "what the next window solves again (default 2; 1 for rolling)");
    table.choice("window-order", window_order, {"side-by-side", "rolling"},
                 "dca: rolling is the paper's, which --overlap and --no-crash imply");
    table.number("fractional-share", "P", fractional_share, 0.0, 1.0,
                 "dca: k rises only while fewer than P times the legs are fractional");
    table.flag("no-surrogates", no_surrogates, "dca: break clusters at once, without surrogate columns");
    table.flag("fixed-phases", fixed_phases, "dca: k = 0, 1, 2 in place of the dynamic rule");
    table.flag("no-retrospective", no_retrospective, "dca: never revise a branching decision");
    table.flag("no-crash", no_crash, "dca: begin each window from a plan, without first-order rounds");
}

RollingSettings MethodFlags::apply(const OptionTable& table, RollingSettings settings) const {
    if (table.given("window")) settings.window_days = window;
    if (table.given("overlap")) settings.overlap_days = overlap;
    for (const char* flag : {"overlap", "no-crash"}) {
        if (!table.given(flag)) continue;
        if (table.given("window-order") && window_order != "rolling")
            throw InputError(fmt::format("--{} needs --window-order rolling", flag));
        settings.is_side_by_side = false;
    }
    if (window_order == "rolling") settings.is_side_by_side = false;
    constexpr double least_step = 0.1;
    if (!settings.is_side_by_side && settings.overlap_days + least_step > settings.window_days) {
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

void SolveOptions::declare(OptionTable& table) {
    table.optional("out", "DIR", out, "the folder for the plan and the summary");
    table.number("time-limit", "SECONDS", limits.seconds, 0.0, 1e9,
                 "wall clock for the whole process, such as 600, 10m or 1h30m (default: none)");
    table.number("gap", "PERCENT", limits.gap_percent, 0.0, 1e9, "stop at this proven gap, such as 0.5 or 1%");
    table.number<std::uint64_t>("seed", "N", method.seed, 0, UINT64_MAX, "decides every random choice");
    commitments.declare(table);
    table.optional("warm-start", "RUN", warm_start, "auto: begin with the prices and columns of an earlier run");
    table.number("threads", "N", threads, 1, most_threads, "in each process (default: the cores that it is allowed)");
    const std::string width_help = fmt::format(
        "auto, dca: how much is tried side by side; auto takes it from the cores (default {})", usual_width);
    table.custom("width", "N|auto", width_help, [this](const std::string& word) {
        takes_width_from_cores = word == "auto";
        if (!takes_width_from_cores) method.width = width_in(word);
    });
    table.number("task-days", "N", days_per_task, 1, limits::horizon_days,
                 "start days in one task of exact pricing; fewer need less memory (default: by the schedule)");
    table.optional("tuning", "FILE", tuning, "other values for what 'crewpair constants' prints; no stable interface");
    table.flag("quiet", is_quiet, "print only warnings and errors");
    table.flag("resume", resume, "go on from the folder's snapshot, or start afresh if there is none");
    table.flag("overwrite", overwrite, "replace a run that is in the folder");
    table.number("snapshot-every", "SECONDS", snapshot_every, 0.0, 1e9, "the least time between snapshots");
    table.number("worker-timeout", "SECONDS", worker_timeout, 2.0, 1e9,
                 "give up on a worker that is silent for so long");
    table.choice("method", method.method, {"auto", "dca", "baseline", "rolling"}, "the algorithm");
    table.flag("root-only", method.is_root_only, "auto: stop once the bound is within --gap of the LP value");
    declare_clusters(table, *this);
    table.optional("model", "FILE", model, "auto, dca: a connection predictor that train wrote");
    device.declare(table);
    declare_abstention(table, abstain_percent);
    method_flags.declare(table);
}

void SolveOptions::settle(const OptionTable& table) {
    if (resume && overwrite) throw InputError("give --resume or --overwrite, not both");
    for (const char* flag : {"resume", "overwrite", "snapshot-every"}) {
        if (!out && table.given(flag)) throw InputError(fmt::format("--{} has no effect without --out", flag));
    }
    commitments.validate();
    settle_method(table, *this);
}

}  // namespace crewpair
