#include "run/options/commitments.hpp"

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {

void CommitmentOptions::declare(OptionTable& table) {
    table.optional("initial", "PLAN", initial, "a plan to start from; it may be partial");
    table.number("change-price", "COST", change_price, 0.0, 1e9,
                 "repair --initial: the price of each pairing that it lacks");
    table.optional("lock", "PLAN", lock, "pairings that the plan must keep as they are");
}

void CommitmentOptions::validate() const {
    if (change_price > 0 && !has_initial_plan())
        throw InputError("--change-price needs the plan to repair, as --initial");
    if (initial && !initial_in_memory.empty()) throw InputError("the initial plan is given twice");
    if (lock && !lock_in_memory.empty()) throw InputError("the locked pairings are given twice");
}

GivenPlans CommitmentOptions::read(const Reading& reading) const {
    return {.initial = initial ? read_plan(*initial, reading) : initial_in_memory,
            .change_price = change_price,
            .locked = lock ? read_plan(*lock, reading) : lock_in_memory,
            .locked_file = lock.value_or("<locked>")};
}

}  // namespace crewpair
