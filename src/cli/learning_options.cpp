#include "cli/learning_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "checker/checker.hpp"
#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"
#include "model/limits.hpp"
#include "run/proof_file.hpp"

namespace crewpair {
namespace {

/// Another solver's plan may break these rules and still be worth learning from, so only unknown names count.
Plan known_pairings(const Instance& instance, const std::filesystem::path& file, const Reading& reading) {
    const Checker checker(instance);
    const WrittenPlan written = read_plan(file, reading);
    Plan plan;
    std::vector<Violation> unknown;
    for (const WrittenPairing& named : written) {
        const std::size_t before = unknown.size();
        Pairing pairing = checker.resolve(named, unknown);
        if (unknown.size() == before) plan.push_back(std::move(pairing));
    }
    if (unknown.empty()) return plan;
    const std::string cause = fmt::format("{} of its {} pairings name what the instance lacks, such as '{}'",
                                          written.size() - plan.size(), written.size(), unknown.front().actual);
    if (2 * plan.size() < written.size()) throw InputError(file, cause + "; is it a plan for another month?");
    std::fprintf(stderr, "%s: %s, and are left out\n", file.c_str(), cause.c_str());
    return plan;
}

/// A plan teaches all but prices, so a proof that is missing or for other inputs is no error.
void add_prices(const std::filesystem::path& proof_file, SolvedMonth& month) {
    std::error_code unreadable;
    if (!std::filesystem::exists(proof_file, unreadable)) return;
    try {
        Duals prices = read_proof(proof_file, month.instance).proof.prices;
        month.leg_prices = std::move(prices.legs);
        month.base_prices = std::move(prices.bases);
    } catch (const InputError& error) {
        std::fprintf(stderr, "warning: %s; its prices are left out\n", error.what());
    }
}

}  // namespace

void DeviceOptions::declare(CommandLine& line) {
    line.choice("device", name, {"auto", "cpu", "cuda"}, "where the network runs");
}

void DeviceOptions::declare_threads(CommandLine& line) {
    line.number("threads", "N", threads, 1, 4096, "on the CPU (default: the cores that the process may use)");
}

DeviceChoice DeviceOptions::choice() const {
    if (name == "auto") return DeviceChoice::automatic;
    return name == "cpu" ? DeviceChoice::cpu : DeviceChoice::cuda;
}

Device DeviceOptions::open() const {
    try {
        Device device = open_device(choice(), threads);
        std::fprintf(stderr, "the network runs on %s\n", device.note.c_str());
        return device;
    } catch (const DeviceError& error) {
        throw InputError(error.what());
    }
}

void MonthOptions::declare(CommandLine& line) {
    line.pairs("month", "INSTANCE PLAN", months, "a schedule and its plan; repeat it for more, the oldest first");
    line.optional("rules", "FILE", source.rules_file, "the rules of the plans, in place of each folder's rules.ini");
    line.number("first-day", "N", first_day, 1, limits::horizon_days, "use only the legs from this day of each month");
    line.number("last-day", "N", last_day, 1, limits::horizon_days, "and only those up to this one (default: all)");
    declare_selection(line, source);
}

std::vector<SolvedMonth> MonthOptions::read() const {
    std::vector<SolvedMonth> solved;
    for (const auto& [folder, plan_file] : months) {
        InstanceSource own = source;
        own.path = folder;
        Instance instance = read_instance(own);
        const Plan plan = known_pairings(instance, plan_file, source.reading);
        solved.push_back(make_solved_month(std::move(instance), plan, first_day, last_day));
        add_prices(std::filesystem::path(plan_file) / "proof.json", solved.back());
        const auto& samples = solved.back().successions;
        if (std::all_of(samples.begin(), samples.end(), [](const Succession& s) { return s.next == no_leg; })) {
            throw InputError(plan_file, "holds no connection on the days that are used");
        }
    }
    return solved;
}

void TrainingOptions::declare(CommandLine& line) {
    line.number("epochs", "N", given.epochs, 1, 100'000, "passes over the samples (default: 4, or up to 20 for few)");
    line.number("time-limit", "SECONDS", given.seconds, 0.1, 1e9,
                "for one training; it hurries to end in time (default: none)");
    line.flag("no-aircraft", no_aircraft, "ignore the tails");
    line.flag("no-history", no_history, "ignore what followed such legs in the last month");
    line.number<std::uint64_t>("seed", "N", given.seed, 0, UINT64_MAX, "decides every random choice");
}

TrainingSettings TrainingOptions::settings() const {
    TrainingSettings chosen = given;
    chosen.uses_aircraft = !no_aircraft;
    chosen.uses_history = !no_history;
    return chosen;
}

void declare_abstention(CommandLine& line, double& percent) {
    line.number("abstain", "PERCENT", percent, 0.0, 100.0, "the share of legs on which the predictor abstains");
}

}  // namespace crewpair
