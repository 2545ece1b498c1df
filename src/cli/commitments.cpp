#include "cli/commitments.hpp"

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"
#include "search/replanning.hpp"

namespace crewpair {

void CommitmentOptions::declare(CommandLine& line) {
    line.optional("initial", "PLAN", initial, "a plan to start from; it may be partial");
    line.number("change-price", "COST", change_price, 0.0, 1e9,
                "repair --initial: the price of each pairing that it lacks");
    line.optional("lock", "PLAN", lock, "pairings that the plan must keep as they are");
}

void CommitmentOptions::validate() const {
    if (change_price > 0 && !initial) throw InputError("--change-price needs the plan to repair, as --initial");
}

CommittedInstance read_committed(const InstanceSource& source, const CommitmentOptions& options) {
    CommittedInstance read;
    read.whole = read_instance(source, &read.summary);
    if (options.initial) read.initial = read_plan(*options.initial, source.reading);
    if (options.lock) read.locked = resolve_locked(*options.lock, read_plan(*options.lock, source.reading), read.whole);
    read.open = open_part(read.whole, read.locked, read.initial, options.change_price);
    return read;
}

}  // namespace crewpair
