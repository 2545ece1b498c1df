#include "run/solve/priming.hpp"

#include <fmt/format.h>

#include "method_parts/verification.hpp"
#include "storage/instance_arrays.hpp"

namespace crewpair {
namespace {

void continue_from(Snapshot snapshot, Search& search, RunRecord& record, ProgressTable& table) {
    record.earlier_seconds = snapshot.seconds;
    record.history = snapshot.progress;
    record.windows = snapshot.windows;
    table.say(fmt::format("resuming from the snapshot after {:.1f} seconds of work", snapshot.seconds));
    if (snapshot.is_reopened)
        table.say(
            "the release that wrote it read these rules otherwise, so each pairing and the bound are judged afresh");
    search.resume(std::move(snapshot.checkpoint));
}

void start_warm(Search& search, ProgressTable& table, const Precedent& precedent) {
    const Instance& instance = search.context().instance;
    WarmStart start = lay_over(precedent, search.context().appraiser());
    table.say(fmt::format("the warm start has prices for {} legs, and {} columns", start.legs_matched,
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

}  // namespace

void prime(Search& search, RunRecord& record, ProgressTable& table, const SolveOptions& options,
           const SolveInputs& inputs, EarlierRun earlier) {
    if (earlier.snapshot) {
        continue_from(std::move(*earlier.snapshot), search, record, table);
    } else if (options.resume) {
        table.say("there is no snapshot to resume, so the run starts afresh");
    }
    if (earlier.proof) take_up_proof(search, std::move(*earlier.proof));
    if (inputs.precedent && search.position().master.empty()) start_warm(search, table, *inputs.precedent);
    if (!earlier.plan.empty()) search.offer(usable_part(search.context().appraiser(), earlier.plan));
    if (options.commitments.has_initial_plan()) {
        const Solution usable = usable_part(search.context().appraiser(), inputs.given.initial);
        table.say(fmt::format("{}: {} of its {} pairings are legal and are used",
                              options.commitments.initial.value_or("<initial>").string(),
                              usable.size() + inputs.count_initial(inputs.locked), inputs.given.initial.size()));
        search.enter("initial");
        search.offer(usable);
    }
}

}  // namespace crewpair
