#include "cli/commitments.hpp"

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"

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
    std::vector<std::string> summary;
    Instance instance = read_instance(source, &summary);
    GivenPlans given{.change_price = options.change_price, .locked_file = options.lock.value_or("")};
    if (options.initial) given.initial = read_plan(*options.initial, source.reading);
    if (options.lock) given.locked = read_plan(*options.lock, source.reading);
    CommittedInstance read(std::move(instance), std::move(given));
    read.summary = std::move(summary);
    return read;
}

}  // namespace crewpair
