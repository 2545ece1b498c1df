#include "cli/commitments.hpp"

#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "io/text/input_error.hpp"
#include "model/checker.hpp"
#include "search/replanning.hpp"

namespace crewpair {
namespace {

Plan read_locked(const std::filesystem::path& file, const Reading& reading, const Instance& instance) {
    const WrittenPlan written = read_plan(file, reading);
    const Checker checker(instance);
    ErrorList errors;
    for (const Violation& violation : checker.check(written).violations) {
        errors.attempt([&] { throw InputError(file, "a locked pairing must be legal: " + describe(violation)); });
    }
    errors.throw_if_any();
    Plan plan;
    std::vector<Violation> none;
    for (const WrittenPairing& pairing : written) plan.push_back(checker.resolve(pairing, none));
    return plan;
}

}  // namespace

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
    if (options.lock) read.locked = read_locked(*options.lock, source.reading, read.whole);
    read.open = open_part(read.whole, read.locked, read.initial, options.change_price);
    return read;
}

}  // namespace crewpair
