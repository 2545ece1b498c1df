#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "cli/commands.hpp"
#include "cli/earlier_run.hpp"
#include "cli/plan_copies.hpp"
#include "cli/run_folder.hpp"
#include "cli/version.hpp"
#include "io/text/folder_lock.hpp"
#include "io/text/input_error.hpp"
#include "io/text/read_log.hpp"
#include "method_parts/verification.hpp"
#include "parallel/prediction_service.hpp"
#include "parallel/rank_workforce.hpp"
#include "platform/threads.hpp"
#include "storage/instance_arrays.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

/// All that a solve reads before it touches its folder.
struct SolveInputs : CommittedInstance {
    std::optional<TrainedModel> model = {};
    std::optional<Precedent> precedent = {};
    std::vector<std::pair<std::string, std::string>> checksums = {};
};

SolveInputs read_inputs(const SolveOptions& options) {
    const ReadLog log;
    SolveInputs inputs{read_committed(options.source, options.commitments)};
    if (options.model) inputs.model = read_model(*options.model);
    if (const auto& run = options.warm_start) {
        std::error_code unreadable;
        inputs.precedent =
            read_precedent(std::filesystem::is_directory(*run, unreadable) ? *run / "snapshot.h5" : *run);
    }
    inputs.checksums = log.checksums();
    return inputs;
}

/// The limit covers the whole process, so the search leaves time for a last rounding, the files, and the launcher.
double seconds_for_search(double time_limit, const Instance& instance) {
    return time_limit - std::min(time_limit / 4, 0.8 + 4e-5 * instance.leg_count());
}

std::unique_ptr<PredictionService> start_predictor(World& world, const SolveOptions& options, const SolveInputs& inputs,
                                                   double seconds_left) {
    try {
        if (inputs.model) {
            return std::make_unique<PredictionService>(world, inputs.open, *inputs.model, options.device.choice(),
                                                       seconds_left);
        }
        if (options.device.choice() == DeviceChoice::cuda)
            throw InputError("--device cuda has no effect without --model");
        return nullptr;
    } catch (const DeviceError& error) {
        throw InputError(error.what());
    }
}

RunFacts facts_at_start(const SolveOptions& options, const SolveInputs& inputs, const World& world) {
    RunFacts facts;
    facts.version = version;
    facts.commit = commit;
    facts.method = options.method.method;
    facts.seed = options.method.seed;
    facts.ranks = world.size();
    facts.threads = thread_count();
    facts.simulated = World::is_simulated();
    facts.options = options.values;
    facts.input_checksums = inputs.checksums;
    return facts;
}

void start_warm(Search& search, RunFolder& folder, const Precedent& precedent) {
    const Instance& instance = search.context().instance;
    WarmStart start = lay_over(precedent, search.context().appraiser());
    folder.say(fmt::format("the warm start has prices for {} legs, and {} columns", start.legs_matched,
                           start.master.columns.size()));
    search.offer(usable_part(search.context().appraiser(), write_out(instance, start.plan)));
    search.start_from(std::move(start.master));
}

/// A proof that does not say that it is one for this problem is worked through again.
void take_up_proof(Search& search, WrittenProof written) {
    constexpr Cost half_cent = 0.005;
    const Instance& instance = search.context().instance;
    if (search.proof() && search.proof()->bound >= written.proof.bound) return;
    const bool holds = written.problem.empty()
                           ? !find_flaw(search.context(), written.proof)
                           : written.problem == fingerprint_of(instance) &&
                                 std::abs(written.priced_bound - priced_bound(instance, written.proof)) < half_cent;
    if (holds) search.offer_proof(std::move(written.proof));
}

/// Gives the search all that is known before the method runs.
void prime(Search& search, RunFolder& folder, const SolveOptions& options, const SolveInputs& inputs,
           EarlierRun earlier) {
    if (earlier.snapshot) {
        folder.continue_from(*earlier.snapshot);
        search.resume(std::move(earlier.snapshot->checkpoint));
    } else if (options.resume) {
        folder.say("there is no snapshot to resume, so the run starts afresh");
    }
    if (earlier.proof) take_up_proof(search, std::move(*earlier.proof));
    if (inputs.precedent && search.position().master.empty()) start_warm(search, folder, *inputs.precedent);
    if (!earlier.plan.empty()) search.offer(usable_part(search.context().appraiser(), earlier.plan));
    if (options.commitments.initial) {
        const Solution usable = usable_part(search.context().appraiser(), inputs.given.initial);
        folder.say(fmt::format("{}: {} of its {} pairings are legal and are used",
                               options.commitments.initial->string(),
                               usable.size() + inputs.count_initial(inputs.locked), inputs.given.initial.size()));
        search.enter("initial");
        search.offer(usable);
    }
}

}  // namespace

int run_solve(const Invocation& invocation) {
    auto options = parse_solve_options(invocation.arguments);
    if (!options) return exit_code::success;
    World& world = invocation.world;
    world.set_patience(options->worker_timeout);
    if (options->resume) turn_to_plan_copies(options->out, options->source, options->commitments);
    const SolveInputs inputs = read_inputs(*options);
    const Instance& instance = inputs.open;
    const Limits limits{options->limits.gap_percent, seconds_for_search(options->limits.seconds, instance)};

    const ThreadPool threads(options->threads > 0 ? options->threads : world.cores_of(0));
    const std::unique_ptr<Workforce> ranks = make_workforce(world, instance, options->threads);
    TimedWorkforce workforce(*ranks);
    // Advice is worth only a part of the time.
    const double advice_seconds = options->method.method == "auto" ? limits.seconds / 4 : limits.seconds;
    const auto predictor = start_predictor(world, *options, inputs, advice_seconds - invocation.clock.seconds());

    const FolderLock lock(options->out);
    SnapshotKeeper snapshots(options->out, instance, options->snapshot_every);
    EarlierRun earlier = take_over_folder(*options, inputs, snapshots);
    RunRecord record(inputs, facts_at_start(*options, inputs, world), workforce);
    RunFolder folder(options->out, inputs.whole, record, workforce, snapshots, options->is_quiet);
    for (const std::string& line : inputs.summary) folder.say(line);
    if (World::is_simulated()) folder.say("this is a simulation: all seconds are those of a simulated cluster");
    if (!lock.held()) folder.say("this file system has no locks, so nothing keeps a second run out of the folder");
    if (predictor)
        folder.say(fmt::format("rank {} runs the network on {}", predictor->rank(), predictor->device_note()));
    Search search(instance, workforce, limits, invocation.clock, folder);
    search.context().days_per_task = options->days_per_task;
    prime(search, folder, *options, inputs, std::move(earlier));
    folder.begin(search);

    std::optional<ModelAdvice> advice;
    if (inputs.model) advice.emplace(ModelAdvice{*predictor, *inputs.model, options->abstain_percent});
    run_method(search, options->method, advice ? &*advice : nullptr);
    const StopReason reason = stop_reason(limits, search.progress()).value_or(StopReason::converged);
    folder.finish(reason, gather_reports(world));
    return reason == StopReason::signal ? exit_code::stopped : exit_code::success;
}

}  // namespace crewpair
