#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/month_options.hpp"
#include "cli/step_progress.hpp"
#include "cli/trial_table.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/folder_lock.hpp"
#include "io/text/input_error.hpp"
#include "io/text/read_log.hpp"
#include "io/text/text_file.hpp"
#include "parallel/trial_pool.hpp"

namespace crewpair {
namespace {

/// All that makes the scores of two trials comparable.
std::string identify_study(const CommandLine& line, const ReadLog& inputs, const Study& study) {
    std::string text = fmt::format("folds {}\n", study.folds);
    const auto values = line.values();
    for (const char* name : {"first-day", "last-day",     "epochs",         "time-limit", "no-aircraft", "no-history",
                             "fleet",     "seat",         "bases",          "scenario",   "sheet",       "from",
                             "to",        "carry-out",    "carrier",        "columns",    "date-order",  "times",
                             "decimal",   "clock-change", "ignore-columns", "fill-down",  "time-numbers"}) {
        if (values.contains(name)) text += fmt::format("{} {}\n", name, values.at(name));
    }
    for (const auto& [file, checksum] : inputs.checksums()) text += fmt::format("input {}\n", checksum);
    return text;
}

std::vector<Trial> earlier_trials(const std::filesystem::path& out, const std::string& identity, bool resume) {
    if (!std::filesystem::exists(out / "trials.csv")) return {};
    if (!resume) throw InputError(out, "holds a study already; give --resume to go on with it");
    if (read_text(out / "study.txt") != identity) {
        throw InputError(out / "study.txt", "the study there has other months or options; give another --out folder");
    }
    return read_trials(out / "trials.csv");
}

const Trial& best_of(const std::vector<Trial>& trials) {
    return *std::max_element(trials.begin(), trials.end(),
                             [](const Trial& a, const Trial& b) { return a.score < b.score; });
}

}  // namespace

int run_tune(const Invocation& invocation) {
    MonthOptions month_options;
    DayOptions days;
    TrainingOptions training;
    DeviceOptions device_options;
    std::filesystem::path out;
    int wanted = 500;
    int random_trials = 50;
    int folds = std::numeric_limits<int>::max();
    bool resume = false;
    CommandLine line("tune --month INSTANCE PLAN --month INSTANCE PLAN [--month ...] --out DIR [OPTIONS]");
    month_options.declare(line);
    days.declare(line);
    line.required("out", "DIR", out, "the folder for the trials");
    line.number("trials", "N", wanted, 1, 5000, "in all");
    line.number("random-trials", "N", random_trials, 0, 5000, "the first trials, which are drawn at random");
    line.number("folds", "N", folds, 1, 1000, "months that are held out in turn, from the last back (default: all)");
    line.flag("resume", resume, "go on with the study in the folder, if there is one");
    training.declare(line);
    device_options.declare(line);
    device_options.declare_threads(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;
    if (month_options.months.size() < 2)
        throw InputError("tune holds months out in turn, and needs --month at least twice");

    World& world = invocation.world;
    // Ranks that are not bound to cores would each start a thread for every core.
    if (world.size() > 1 && !line.given("threads")) device_options.threads = 1;
    const ReadLog inputs;
    const Study study{month_options.read(days), std::min(folds, static_cast<int>(month_options.months.size())),
                      training.settings(), device_options.choice(), device_options.threads};
    const std::string identity = identify_study(line, inputs, study);
    const Device device = device_options.open();
    name_device(device.note);
    const FolderLock lock(out);
    std::vector<Trial> trials = earlier_trials(out, identity, resume);
    const std::size_t earlier = trials.size();
    if (earlier > 0) fmt::print("resuming after {} trials\n", earlier);

    const auto next = [&](std::span<const Hyperparameters> running) -> std::optional<Hyperparameters> {
        if (static_cast<int>(trials.size() + running.size()) >= wanted) return std::nullopt;
        return propose(trials, running, random_trials, study.training.seed);
    };
    const auto finished = [&](const Trial& trial) {
        trials.push_back(trial);
        replace_files({{out / "study.txt", identity},
                       {out / "trials.csv", format_trials(trials)},
                       {out / "best.txt", as_options(best_of(trials).hyperparameters) + "\n"}});
        const double seconds_each = invocation.clock.seconds() / static_cast<double>(trials.size() - earlier);
        fmt::print("trial {} of {}: accuracy {:.2f}%, best {:.2f}%, about {} left\n", trials.size(), wanted,
                   100 * trial.score, 100 * best_of(trials).score,
                   format_duration(seconds_each * static_cast<double>(wanted - trials.size())));
        std::fflush(stdout);
    };
    run_trials(world, *device.backend, study, {next, finished});
    fmt::print("the best of {} trials: {}\n", trials.size(), as_options(best_of(trials).hyperparameters));
    return exit_code::success;
}

}  // namespace crewpair
