#include "run/solve/run_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/run/plan_details.hpp"
#include "io/run/plan_file.hpp"
#include "io/text/timestamp.hpp"
#include "run/proof_file.hpp"
#include "storage/instance_arrays.hpp"

namespace crewpair {
namespace {

/// Throws unless the checker agrees with the solver on all that the solver claims.
void confirm(const Verdict& verdict, Cost change_cost, const Progress& progress) {
    if (!verdict.violations.empty()) {
        throw std::logic_error("the solver built an illegal plan, which was not written: " +
                               describe(verdict.violations.front()));
    }
    const Cost cost = verdict.cost.total() + change_cost;
    const Cost tolerance = 1e-3 + 1e-11 * cost;
    if (std::abs(cost - progress.cost) > tolerance || progress.bound.value_or(0) > cost + tolerance) {
        throw std::logic_error(fmt::format("the checker costs the plan at {}, but the solver has {} and the bound {}",
                                           cost, progress.cost, progress.bound.value_or(0)));
    }
}

/// Work on some of the cores counts with their share.
RunFacts::Seconds seconds_by_work(const std::vector<SharedWork>& log, int cores, double in_all) {
    RunFacts::Seconds parts{{"pricing", 0},       {"exact_pricing", 0},  {"first_order", 0},
                            {"complementary", 0}, {"neighbourhoods", 0}, {"pool", 0}};
    for (const SharedWork& work : log) {
        const double own = work.seconds * work.cores / cores;
        for (auto& [kind, seconds] : parts) seconds += kind == work.kind ? own : 0;
        in_all -= own;
    }
    parts.emplace_back("serial", in_all);
    return parts;
}

/// The seconds for finding out why legs are uncovered.
struct ReasonsTime {
    double on_the_way = 0.3;
    double at_the_end = 10;
    double past_the_search = 0.3;
};
constexpr ReasonsTime reasons_time;

}  // namespace

RunRecord::RunRecord(const CommittedInstance& problem, RunFacts known, Staff& staff)
    : facts(std::move(known)),
      history("seconds,phase,cost,lower_bound,gap_percent\n"),
      windows(
          "window,begin,end,root_lp,root_seconds,fractional_variables,nodes,best_lp,integer_cost,seconds,rows,"
          "aggregated_rows\n"),
      problem_(problem),
      instance_(problem.whole),
      cores_(staff.dispatcher().cores()),
      checker_(instance_),
      inquiry_(staff.dispatcher(), staff.workforce().log),
      // The cores know only the legs that locked pairings leave open.
      reasons_(instance_, problem.open.commitments, problem.locked.empty() ? &inquiry_ : nullptr),
      proven_problem_(fingerprint_of(problem.open)) {
    facts.stop_reason = "running";
    facts.problem = proven_problem_;
    if (problem.given.change_price == 0) return;
    facts.repair = RunFacts::Repair();
    facts.repair->published = static_cast<int>(problem.given.initial.size());
    // A repair's bound stands apart, with its price.
    Instance without_price = problem.open;
    without_price.commitments.change_price = 0;
    facts.problem = fingerprint_of(without_price);
}

void RunRecord::note_progress(const Progress& progress) {
    // The windows of a rolling horizon are one phase.
    const std::string name = last_.phase.substr(0, last_.phase.find(' '));
    auto& phases = facts.seconds_by_phase;
    auto entry = std::find_if(phases.begin(), phases.end(), [&](const auto& phase) { return phase.first == name; });
    if (entry == phases.end()) entry = phases.emplace(entry, name, 0);
    entry->second += progress.seconds - last_.seconds;
    last_ = progress;
}

void RunRecord::note_window(const WindowRecord& record) {
    windows += fmt::format("{},{},{},{:.2f},{:.3f},{},{},{:.2f},{:.2f},{:.3f},{},{}\n", record.number,
                           format_timestamp(record.begin), format_timestamp(record.end), record.root_lp,
                           record.root_seconds, record.fractional_variables, record.nodes, record.best_lp,
                           record.integer_cost, record.seconds, record.rows, record.aggregated_rows);
}

void RunRecord::note_improvement(const Progress& progress) {
    note_progress(progress);
    const auto gap = gap_percent(progress);
    history += fmt::format("{:.3f},{},{:.2f},{},{}\n", earlier_seconds + progress.seconds, progress.phase,
                           progress.cost, progress.bound ? fmt::format("{:.2f}", *progress.bound) : "",
                           gap ? fmt::format("{:.6f}", *gap) : "");
}

void RunRecord::note_uncoverable(const Search& search, const std::vector<LegId>& legs) {
    if (search.done()) return;
    reasons_.foresee(legs, Deadline(std::min(reasons_time.at_the_end, search.context().deadline.seconds_left())));
}

Progress RunRecord::note_end(const Search& search, StopReason reason) {
    judge(search);
    // The search stops a little before the time limit, and what it leaves may go into the reasons.
    const double seconds_left = search.context().deadline.seconds_left() + reasons_time.past_the_search;
    explain_uncovered_legs(search, std::min(reasons_time.at_the_end, seconds_left), true);
    Progress progress = search.progress();
    progress.phase = "done";
    progress.share_done.reset();
    facts.stop_reason = name_of(reason);
    facts.reproducible =
        (reason == StopReason::gap || reason == StopReason::converged) && !search.hurried() && facts.resumes == 0;
    note_improvement(progress);
    return progress;
}

void RunRecord::judge(const Search& search) {
    const Plan open = to_plan(search.plan());
    Plan plan = problem_.locked;
    plan.insert(plan.end(), open.begin(), open.end());
    if (std::exchange(has_judged_, true) && plan == plan_) return;
    if (facts.repair) {
        facts.repair->kept = problem_.count_initial(plan);
        facts.repair->change_cost = 0;
        for (const Pairing& pairing : open) facts.repair->change_cost += problem_.open.commitments.price_of(pairing);
    }
    named_ = problem_.named(plan);
    verdict_ = checker_.check(named_);
    plan_ = std::move(plan);
    has_given_plan_ = false;
}

void RunRecord::explain_uncovered_legs(const Search& search, double seconds, bool is_final) {
    // Locked pairings may be all that keeps a leg from cover.
    if (search.proof() && problem_.locked.empty()) reasons_.note_uncoverable(search.proof()->uncoverable);
    reasons_.explain(verdict_, Deadline(seconds), is_final);
}

RunRecord::Files RunRecord::changed_files(const Search& search, const Progress& progress) {
    Files files;
    judge(search);
    if (!std::exchange(has_given_plan_, true))
        files.emplace_back("pairings.csv", format_plan(instance_, plan_, names_in(named_)));
    const Cost change_cost = facts.repair ? facts.repair->change_cost : 0;
    confirm(verdict_, change_cost, progress);
    const bool is_final = facts.stop_reason != "running";
    const double seconds = is_final ? 0 : std::min(reasons_time.on_the_way, search.context().deadline.seconds_left());
    explain_uncovered_legs(search, seconds, is_final);
    // With a price on changes, the bound is not one on the plan's own cost.
    (facts.repair ? facts.repair->lower_bound : facts.lower_bound) = progress.bound;
    (facts.repair ? facts.repair->gap_percent : facts.gap_percent) = gap_percent(progress);
    (facts.repair ? facts.repair->avoidable_gap_percent : facts.avoidable_gap_percent) =
        gap_percent_of(progress, verdict_.cost.avoidable() + change_cost);
    if (const auto flag = facts.options.find("root-only"); flag != facts.options.end() && flag->second == "true")
        facts.lp_estimate = progress.estimate;
    facts.seconds = progress.seconds;
    facts.total_seconds = earlier_seconds + progress.seconds;
    facts.seconds_by_work = seconds_by_work(search.context().workforce.log, cores_, progress.seconds);
    if (const auto& proof = search.proof(); proof && std::exchange(given_bound_, proof->bound) != proof->bound) {
        files.emplace_back("proof.json", format_proof(problem_.open, *proof, proven_problem_));
        files.emplace_back("leg_prices.csv", format_leg_prices(problem_.open, *proof));
    }
    if (is_final) files.emplace_back("details.json", format_details(instance_, plan_, verdict_.cost.total()));
    files.emplace_back("summary.json", verdict_as_json(instance_, verdict_, &facts));
    files.emplace_back("progress.csv", history);
    files.emplace_back("windows.csv", windows);
    return files;
}

}  // namespace crewpair
