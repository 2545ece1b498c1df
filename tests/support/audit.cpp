#include "support/audit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/checker.hpp"
#include "method_parts/breeding.hpp"
#include "method_parts/verification.hpp"
#include "methods/auto/auto_method.hpp"
#include "run/staff/staff.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

/// What the order of a sum may change in it.
Cost rounding_in(Cost sum) {
    return 1e-6 + 1e-13 * sum;
}

class Auditor final : public Observer {
public:
    Auditor(const Instance& instance, Audit& audit) : instance_(instance), audit_(audit) {}

    void improved(const Solution& plan, const Progress& progress) override {
        const Verdict verdict = Checker(instance_).check(to_plan(plan));
        if (!verdict.violations.empty()) audit_.faults.push_back("a plan breaks " + verdict.violations.front().rule);
        if (std::abs(verdict.cost.total() - progress.cost) > 10 * rounding_in(progress.cost))
            audit_.faults.emplace_back("a plan is costed wrongly");
    }
    void advanced(const Progress& /*progress*/) override {}
    void finished_window(const WindowRecord& /*record*/) override {}

private:
    const Instance& instance_;
    Audit& audit_;
};

}  // namespace

Audit audit(const Instance& instance, std::uint64_t seed, Truth truth, double time_limit) {
    Audit result;
    const Stopwatch clock;
    Staff staff(OneProcess(), instance, 1, clock);
    Workforce& workforce = staff.workforce();
    Auditor auditor(instance, result);
    Search search(instance, workforce, {0, time_limit}, clock, auditor);
    solve_auto(search, staff.dispatcher(), seed);
    const Progress end = search.progress();
    result.seconds = end.seconds;
    result.is_proven_optimal = gap_percent(end) == 0;
    if (!search.proof()) return result;
    const Proof& proof = *search.proof();

    const std::vector<Column> pairings = truth::all_pairings(instance);
    Cost optimum = end.cost;
    try {
        if (truth == Truth::optimum) optimum = truth::integer_optimum(instance, pairings);
    } catch (const truth::TooManyNodes&) {
        result.lacks_optimum = true;
    }
    if (proof.bound > std::min(optimum, end.cost) + rounding_in(optimum) ||
        end.cost < optimum - 10 * rounding_in(optimum)) {
        result.faults.push_back(
            fmt::format("the optimum {} is not from the bound {} to the cost {}", optimum, proof.bound, end.cost));
    }
    result.under_lp =
        (truth::lp_optimum(instance, pairings) - proof.bound) / std::max(1.0, end.cost - end.uncovered_penalty);
    for (const LegId leg : proof.uncoverable) {
        const auto operates = [leg](const Column& column) {
            return std::ranges::count(column.pairing.steps, Step::operate(leg)) > 0;
        };
        if (std::ranges::any_of(pairings, operates)) result.faults.push_back(instance.leg_names[leg] + " is coverable");
    }
    const Deadline never;
    if (const auto flaw = find_flaw({instance, workforce, never}, proof))
        result.faults.push_back("the proof fails: " + *flaw);
    // Brute force has shown that the proof holds, so this could only raise a false alarm. It takes longer than all
    // else.
    constexpr int cases_for_each_breeding = 10;
    if (scramble(seed) % cases_for_each_breeding != 0) return result;
    if (const auto flaw = breed_against(instance, proof, to_plan(search.plan()), 1).flaw)
        result.faults.push_back(*flaw);
    return result;
}

}  // namespace crewpair
