#include "run/solve/solving.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "run/folder/plan_copies.hpp"
#include "run/solve/priming.hpp"
#include "run/solve/run_keeper.hpp"
#include "run/solve/run_remarks.hpp"
#include "run/version.hpp"

namespace crewpair {
namespace {

/// The limit covers the whole process, so the search leaves time for a last rounding, the files, and the launcher.
double seconds_for_search(double time_limit, const Instance& instance) {
    constexpr double most_share = 0.25;
    constexpr double seconds_to_end = 0.8;
    constexpr double seconds_per_leg = 4e-5;
    return time_limit - std::min(most_share * time_limit, seconds_to_end + seconds_per_leg * instance.leg_count());
}

/// Null without a model.
std::unique_ptr<ServedModel> start_predictor(Staff& staff, const SolveOptions& options, const SolveInputs& inputs,
                                             double search_seconds, const Stopwatch& clock) {
    if (!inputs.model) {
        if (options.device.choice() == DeviceChoice::cuda)
            throw InputError("--device cuda has no effect without --model");
        return nullptr;
    }
    // For auto, advice is worth only a part of the time.
    constexpr double share_for_advice = 0.25;
    const double seconds = options.method.method == "auto" ? share_for_advice * search_seconds : search_seconds;
    try {
        return staff.serve(*inputs.model, options.device.choice(), seconds - clock.seconds());
    } catch (const DeviceError& error) {
        throw InputError(error.what());
    }
}

RunFacts facts_at_start(const SolveOptions& options, const SolveInputs& inputs, const Staff& staff, bool is_simulated) {
    RunFacts facts;
    facts.version = version;
    facts.commit = commit;
    facts.method = options.method.method;
    facts.seed = options.method.seed;
    facts.ranks = staff.ranks();
    facts.threads = staff.threads_of_master();
    if (options.method.has_width()) facts.width = options.method.width;
    facts.simulated = is_simulated;
    facts.options = options.values;
    facts.tuning = inputs.tuning;
    facts.input_checksums = inputs.checksums;
    return facts;
}

}  // namespace

FinishedRun solve(SolveOptions options, Ranks& ranks, const Stopwatch& clock,
                  const std::function<void(const Progress&)>& on_improvement) {
    Booking::begin(clock, Activity::other);
    ranks.set_patience(options.worker_timeout);
    if (options.out && options.resume) turn_to_plan_copies(*options.out, options.instance, options.commitments);
    const SolveInputs inputs = SolveInputs::read(options);
    const TuningScope tuning(inputs.tuning);
    options.method.chains = inputs.chains;
    const Instance& instance = inputs.open;
    const Limits limits{options.limits.gap_percent, seconds_for_search(options.limits.seconds, instance)};

    Staff staff(ranks, instance, options.threads, clock);
    const int cores = staff.dispatcher().cores();
    if (options.takes_width_from_cores) options.method.width = std::clamp(cores, usual_width, most_width);
    const std::unique_ptr<ServedModel> predictor = start_predictor(staff, options, inputs, limits.seconds, clock);
    const auto folder = options.out ? std::make_unique<RunFolder>(*options.out, options, inputs) : nullptr;
    RunRecord record(inputs, facts_at_start(options, inputs, staff, ranks.is_simulated()), staff);

    ProgressTable table(options.is_quiet ? nullptr : stdout);
    table.say(opening_remark(inputs.whole, record.facts));
    for (const std::string& line : inputs.summary) table.say(line);
    if (ranks.is_simulated()) table.say("this is a simulation: all seconds are those of a simulated cluster");
    if (folder && !folder->is_locked())
        table.say("this file system has no locks, so nothing keeps a second run out of the folder");
    if (predictor)
        table.say(fmt::format("rank {} runs the network on {}", predictor->rank(), predictor->device_note()));

    RunKeeper keeper(record, folder.get(), table, on_improvement);
    Search search(instance, staff.workforce(), limits, clock, keeper);
    search.context().days_per_task = options.days_per_task;
    prime(search, record, table, options, inputs, folder ? folder->take_earlier_run() : EarlierRun());
    keeper.begin(search);
    std::optional<ModelAdvice> advice;
    if (inputs.model) advice.emplace(ModelAdvice{*predictor, *inputs.model, options.abstain_percent});
    run_method(search, staff.dispatcher(), options.method, advice ? &*advice : nullptr);

    const StopReason reason = stop_reason(limits, search.progress()).value_or(StopReason::converged);
    RunFiles files = keeper.finish(reason, staff);
    for (const std::string& line : closing_remarks(inputs.whole, record, options.out)) table.say(line);
    return {reason, record.plan(), record.verdict(), record.facts, std::move(files)};
}

}  // namespace crewpair
