#include "run/options/learning_options.hpp"

#include "model/limits.hpp"

namespace crewpair {

void DeviceOptions::declare(OptionTable& table) {
    table.choice("device", name, {"auto", "cpu", "cuda"}, "where the network runs");
}

void DeviceOptions::declare_threads(OptionTable& table) {
    table.number("threads", "N", threads, 1, 4096, "on the CPU (default: the cores that the process may use)");
}

DeviceChoice DeviceOptions::choice() const {
    if (name == "auto") return DeviceChoice::automatic;
    return name == "cpu" ? DeviceChoice::cpu : DeviceChoice::cuda;
}

Device DeviceOptions::open() const {
    try {
        return open_device(choice(), threads);
    } catch (const DeviceError& error) {
        throw InputError(error.what());
    }
}

void DayOptions::declare(OptionTable& table) {
    table.number("first-day", "N", first_day, 1, limits::horizon_days, "use only the legs from this day of each month");
    table.number("last-day", "N", last_day, 1, limits::horizon_days, "and only those up to this one (default: all)");
}

void TrainingOptions::declare(OptionTable& table) {
    table.number("epochs", "N", given.epochs, 1, 100'000, "passes over the samples (default: 4, or up to 20 for few)");
    table.number("time-limit", "SECONDS", given.seconds, 0.1, 1e9,
                 "for one training; it hurries to end in time (default: none)");
    table.flag("no-aircraft", no_aircraft, "ignore the tails");
    table.flag("no-history", no_history, "ignore what followed such legs in the last month");
    table.number<std::uint64_t>("seed", "N", given.seed, 0, UINT64_MAX, "decides every random choice");
}

TrainingSettings TrainingOptions::settings() const {
    TrainingSettings chosen = given;
    chosen.uses_aircraft = !no_aircraft;
    chosen.uses_history = !no_history;
    return chosen;
}

void declare_abstention(OptionTable& table, double& percent) {
    table.number("abstain", "PERCENT", percent, 0.0, 100.0, "the share of legs on which the predictor abstains");
}

}  // namespace crewpair
