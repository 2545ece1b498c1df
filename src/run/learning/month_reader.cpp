#include "run/learning/month_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/checker.hpp"
#include "io/run/plan_file.hpp"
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
    reading.warn(fmt::format("{}: {}, and are left out", file.string(), cause));
    return plan;
}

/// A plan teaches all but prices, so a proof that is missing or for other inputs is no error.
void add_prices(const std::filesystem::path& proof_file, const Reading& reading, SolvedMonth& month) {
    std::error_code unreadable;
    if (!std::filesystem::exists(proof_file, unreadable)) return;
    try {
        Duals prices = read_proof(proof_file, month.instance).proof.prices;
        month.leg_prices = std::move(prices.legs);
        month.base_prices = std::move(prices.bases);
    } catch (const InputError& error) {
        reading.warn(fmt::format("{}; its prices are left out", error.what()));
    }
}

}  // namespace

SolvedMonth read_solved_month(Instance instance, const std::filesystem::path& plan, const Reading& reading,
                              const DayOptions& days) {
    const Plan known = known_pairings(instance, plan, reading);
    SolvedMonth month = make_solved_month(std::move(instance), known, days.first_day, days.last_day);
    add_prices(plan / "proof.json", reading, month);
    if (std::ranges::all_of(month.successions, [](const Succession& sample) { return sample.next == no_leg; }))
        throw InputError(plan, "holds no connection on the days that are used");
    return month;
}

}  // namespace crewpair
