#include "cli/run_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/run/plan_file.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/timestamp.hpp"

#include "storage/proof_file.hpp"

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

RunFacts::Seconds seconds_by_work(const std::vector<SharedWork>& log, double in_all) {
    RunFacts::Seconds parts{
        {"pricing", 0}, {"exact_pricing", 0}, {"first_order", 0}, {"complementary", 0}, {"neighbourhoods", 0}};
    for (const SharedWork& work : log) {
        for (auto& [kind, seconds] : parts) seconds += kind == work.kind ? work.seconds : 0;
        in_all -= work.seconds;
    }
    parts.emplace_back("serial", in_all);
    return parts;
}

std::string format_batches(const std::vector<SharedWork>& log) {
    std::string text = "kind,seconds,nonzeros,task_seconds\n";
    for (const SharedWork& work : log) {
        text += fmt::format("{},{:.6f},{},{:.6f}\n", work.kind, work.seconds, work.nonzeros,
                            fmt::join(work.task_seconds, " "));
    }
    return text;
}

std::string count_of_legs(const Instance& instance) {
    const auto count = [&](Cover cover) {
        return std::count_if(instance.legs.begin(), instance.legs.end(),
                             [=](const Leg& leg) { return leg.cover == cover; });
    };
    const std::string all = fmt::format("{} legs", instance.legs.size());
    return count(Cover::ride_only) == 0 ? all : fmt::format("{} ({} to operate)", all, count(Cover::required));
}

/// The seconds for finding out why legs are uncovered. All other ranks wait meanwhile.
struct ReasonsTime {
    double on_the_way = 0.3;
    double at_the_end = 10;
    double past_the_search = 0.3;
};
constexpr ReasonsTime reasons_time;

RunFacts::Rank as_fact(const RankReport& report) {
    RunFacts::Rank rank{report.host, report.peak_megabytes, {}, report.threads};
    for (std::size_t i = 0; i < activity_names.size(); ++i)
        rank.seconds.emplace_back(activity_names[i], report.seconds[i]);
    return rank;
}

}  // namespace

RunFolder::RunFolder(std::filesystem::path folder, const Instance& instance, Plan locked, RunFacts facts,
                     const TimedWorkforce& workforce, SnapshotKeeper& snapshots)
    : folder_(std::move(folder)),
      instance_(instance),
      locked_(std::move(locked)),
      checker_(instance),
      reasons_(instance),
      facts_(std::move(facts)),
      workforce_(workforce),
      snapshots_(snapshots),
      table_(stdout),
      history_("seconds,phase,cost,lower_bound,gap_percent\n"),
      windows_(
          "window,begin,end,root_lp,root_seconds,fractional_variables,nodes,best_lp,integer_cost,seconds,rows,"
          "aggregated_rows\n") {
    facts_.stop_reason = "running";
    table_.say(fmt::format("crewpair {}: {}, {} airports, {} bases; method {}, seed {}, {} rank{}{}", facts_.version,
                           count_of_legs(instance), instance.airport_names.size(), instance.bases.size(), facts_.method,
                           facts_.seed, facts_.ranks, facts_.ranks == 1 ? "" : "s",
                           facts_.threads == 1 ? "" : fmt::format(" of {} threads", facts_.threads)));
}

void RunFolder::continue_from(const Snapshot& snapshot) {
    earlier_seconds_ = snapshot.seconds;
    history_ = snapshot.progress;
    windows_ = snapshot.windows;
    table_.say(fmt::format("resuming from the snapshot after {:.1f} seconds of work", snapshot.seconds));
}

void RunFolder::begin(const Search& search) {
    search_ = &search;
    facts_.resumes = search.resumes();
    write_snapshot();
    if (!search.plan().empty()) improved(search.plan(), search.progress());
}

void RunFolder::improved(const Solution& plan, const Progress& progress) {
    if (search_ == nullptr) return;
    record(plan, progress);
    advanced(progress);
}

void RunFolder::record(const Solution& plan, const Progress& progress) {
    book_phase(progress);
    const auto gap = gap_percent(progress);
    history_ += fmt::format("{:.3f},{},{:.2f},{},{}\n", earlier_seconds_ + progress.seconds, progress.phase,
                            progress.cost, progress.bound ? fmt::format("{:.2f}", *progress.bound) : "",
                            gap ? fmt::format("{:.6f}", *gap) : "");
    write(plan, progress);
}

void RunFolder::advanced(const Progress& progress) {
    book_phase(progress);
    table_.update(progress);
    if (search_ != nullptr && snapshots_.is_due()) write_snapshot();
}

void RunFolder::book_phase(const Progress& progress) {
    // The windows of a rolling horizon are one phase.
    const std::string name = last_.phase.substr(0, last_.phase.find(' '));
    auto& phases = facts_.seconds_by_phase;
    auto entry = std::find_if(phases.begin(), phases.end(), [&](const auto& phase) { return phase.first == name; });
    if (entry == phases.end()) entry = phases.emplace(entry, name, 0);
    entry->second += progress.seconds - last_.seconds;
    last_ = progress;
}

void RunFolder::finished_window(const WindowRecord& record) {
    windows_ += fmt::format("{},{},{},{:.2f},{:.3f},{},{},{:.2f},{:.2f},{:.3f},{},{}\n", record.number,
                            format_timestamp(record.begin), format_timestamp(record.end), record.root_lp,
                            record.root_seconds, record.fractional_variables, record.nodes, record.best_lp,
                            record.integer_cost, record.seconds, record.rows, record.aggregated_rows);
}

void RunFolder::write_snapshot() {
    snapshots_.write([this] {
        return Snapshot{search_->checkpoint(), facts_.options, earlier_seconds_ + search_->progress().seconds, history_,
                        windows_};
    });
}

void RunFolder::finish(StopReason reason, const std::vector<RankReport>& ranks) {
    // The summary says that the run has ended only when all else is on disk.
    write_snapshot();
    replace_files({{folder_ / "batches.csv", format_batches(workforce_.log())}});
    Progress progress = search_->progress();
    progress.phase = "done";
    progress.share_done.reset();
    facts_.stop_reason = name_of(reason);
    facts_.reproducible =
        (reason == StopReason::gap || reason == StopReason::converged) && !search_->hurried() && facts_.resumes == 0;
    for (const RankReport& report : ranks) facts_.by_rank.push_back(as_fact(report));
    record(search_->plan(), progress);
    table_.finish(progress);
    const auto share = facts_.avoidable_gap_percent;
    table_.say(fmt::format("the avoidable cost is {:.2f}{}", verdict_.cost.avoidable(),
                           share ? fmt::format(", and the gap is {:.3f}% of it", *share) : ""));
    table_.say(fmt::format("stopped on {}: {} pairings, {} deadheads, {} legs uncovered; the plan is {}",
                           facts_.stop_reason, verdict_.pairings, verdict_.deadheads, verdict_.uncovered.size(),
                           (folder_ / "pairings.csv").string()));
    if (facts_.repair)
        table_.say(
            fmt::format("{} of the {} initial pairings are kept", facts_.repair->kept, facts_.repair->published));
    if (reason == StopReason::signal) table_.say("the same command with --resume goes on from here");
    list_uncovered_legs();
}

void RunFolder::list_uncovered_legs() {
    constexpr std::size_t listed = 10;
    for (std::size_t i = 0; i < std::min(listed, verdict_.uncovered.size()); ++i) {
        table_.say("uncovered: " + describe_uncovered(instance_, verdict_, i));
    }
    if (verdict_.uncovered.size() > listed) table_.say("summary.json lists the other uncovered legs");
}

void RunFolder::judge(const Solution& solution, std::string& pairings) {
    Plan plan = to_plan(solution);
    if (facts_.repair) {
        const Commitments& commitments = search_->context().instance.commitments;
        const auto changed =
            std::count_if(plan.begin(), plan.end(), [&](const Pairing& p) { return commitments.price_of(p) > 0; });
        facts_.repair->kept = static_cast<int>(std::ssize(plan) - changed);
        facts_.repair->change_cost = commitments.change_price * static_cast<double>(changed);
    }
    plan.insert(plan.begin(), locked_.begin(), locked_.end());
    verdict_ = checker_.check(plan);
    pairings = format_plan(instance_, plan);
}

void RunFolder::write(const Solution& solution, const Progress& progress) {
    std::vector<FileContent> files;
    std::string pairings;
    if (written_cost_ != progress.cost) {
        judge(solution, pairings);
        files.push_back({folder_ / "pairings.csv", pairings});
    }
    const Cost change_cost = facts_.repair ? facts_.repair->change_cost : 0;
    confirm(verdict_, change_cost, progress);
    // The search stops a little before the time limit, and what it leaves may go into the reasons.
    const bool is_final = facts_.stop_reason != "running";
    const double seconds_left = search_->context().deadline.seconds_left();
    const Deadline deadline(is_final ? std::min(reasons_time.at_the_end, seconds_left + reasons_time.past_the_search)
                                     : std::min(reasons_time.on_the_way, seconds_left));
    // Locked pairings may be all that keeps a leg from cover.
    if (search_->proof() && locked_.empty()) reasons_.note_uncoverable(search_->proof()->uncoverable);
    reasons_.explain(verdict_, deadline, is_final);
    // With a price on changes, the bound is not one on the plan's own cost.
    (facts_.repair ? facts_.repair->lower_bound : facts_.lower_bound) = progress.bound;
    (facts_.repair ? facts_.repair->gap_percent : facts_.gap_percent) = gap_percent(progress);
    (facts_.repair ? facts_.repair->avoidable_gap_percent : facts_.avoidable_gap_percent) =
        gap_percent_of(progress, verdict_.cost.avoidable() + change_cost);
    facts_.seconds = progress.seconds;
    facts_.total_seconds = earlier_seconds_ + progress.seconds;
    facts_.snapshots = snapshots_.count();
    facts_.snapshot_seconds = snapshots_.seconds();
    facts_.seconds_by_work = seconds_by_work(workforce_.log(), progress.seconds);
    std::string proof_text;
    std::string leg_prices;
    if (const auto& proof = search_->proof(); proof && written_bound_ != proof->bound) {
        files.push_back({folder_ / "proof.json", proof_text = format_proof(search_->context().instance, *proof)});
        files.push_back(
            {folder_ / "leg_prices.csv", leg_prices = format_leg_prices(search_->context().instance, *proof)});
        written_bound_ = proof->bound;
    }
    const std::string summary = verdict_as_json(instance_, verdict_, &facts_);
    files.push_back({folder_ / "summary.json", summary});
    files.push_back({folder_ / "progress.csv", history_});
    files.push_back({folder_ / "windows.csv", windows_});
    replace_files(files);
    written_cost_ = progress.cost;
}

}  // namespace crewpair
