#include "run/run_verification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/run/verdict_report.hpp"
#include "run_state/progress.hpp"

namespace crewpair {
namespace {

/// A summary has costs to the cent, and gaps to six decimals.
constexpr Cost stated_cost_precision = 0.0051;
constexpr double stated_gap_precision = 1e-6;
/// Of the sums of a plan's costs.
constexpr double relative_rounding = 1e-11;

/// A figure of the summary, and what it should be.
struct StatedFigure {
    const char* name;
    std::optional<double> stated;
    std::optional<double> actual;
    double precision;
    /// Whether a lower value is the weaker claim.
    bool is_bound = false;

    /// The summary of a run that was killed may be one improvement behind, and claims less then.
    [[nodiscard]] bool holds(bool may_lag) const {
        if (!stated || !actual) return !stated;
        const double weaker_by = is_bound ? *actual - *stated : *stated - *actual;
        const double slack = precision + relative_rounding * std::abs(*actual);
        return weaker_by >= -slack && (may_lag || weaker_by <= slack);
    }
};

std::optional<std::string> find_flaw_in_summary(const RunSummary& summary, const Verdict& verdict,
                                                const Progress& progress) {
    const bool may_lag = summary.stop_reason == "running";
    const Cost change_cost = progress.cost - verdict.cost.total();
    const RunSummary::Bound& stated = summary.repair.value_or(summary.bound);
    std::vector<StatedFigure> figures{{"bound", stated.lower_bound, progress.bound, stated_cost_precision, true}};
    // With a price on changes, only the sum of the two costs falls from plan to plan.
    figures.push_back(
        {"cost", summary.cost + stated.change_cost.value_or(0), progress.cost, 2 * stated_cost_precision});
    if (!may_lag) {
        figures.push_back({"cost", summary.cost, verdict.cost.total(), stated_cost_precision});
        figures.push_back({"gap", stated.gap_percent, gap_percent(progress), stated_gap_precision});
        figures.push_back({"avoidable gap", stated.avoidable_gap_percent,
                           gap_percent_of(progress, verdict.cost.avoidable() + change_cost), stated_gap_precision});
    }
    if (summary.repair) figures.push_back({"bound without the price of changes", summary.bound.lower_bound, {}, 0});
    for (const StatedFigure& figure : figures) {
        if (figure.holds(may_lag)) continue;
        return fmt::format("its summary has the {} {}, but the plan and the proof give {}", figure.name,
                           format_amount(figure.stated.value_or(0)),
                           figure.actual ? format_amount(*figure.actual) : "none");
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw_in_run(const CommittedInstance& problem, const WrittenPlan& plan,
                                            const std::optional<RunSummary>& summary, Cost bound) {
    const Checker checker(problem.whole);
    const Verdict verdict = checker.check(plan);
    if (!verdict.violations.empty()) return "its plan is illegal: " + describe(verdict.violations.front());
    Progress progress{.cost = verdict.cost.total(), .uncovered_penalty = verdict.cost.uncovered, .bound = bound};
    Plan missing = problem.locked;
    for (const WrittenPairing& written : plan) {
        std::vector<Violation> none;
        const Pairing pairing = checker.resolve(written, none);
        if (const auto locked = std::ranges::find(missing, pairing); locked != missing.end()) {
            missing.erase(locked);
        } else {
            progress.cost += problem.open.commitments.price_of(pairing);
        }
    }
    if (!missing.empty()) return fmt::format("its plan lacks {} of the locked pairings", missing.size());
    if (progress.cost < bound - stated_cost_precision - relative_rounding * bound)
        return fmt::format("its plan costs {:.2f}, which is less than the bound", progress.cost);
    return summary ? find_flaw_in_summary(*summary, verdict, progress) : std::nullopt;
}

}  // namespace crewpair
