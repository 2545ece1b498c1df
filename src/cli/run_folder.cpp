#include "cli/run_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/atomic_file.hpp"
#include "io/plan_file.hpp"
#include "io/timestamp.hpp"

namespace crewpair {
namespace {

/// Throws unless the checker agrees with the solver on all that the solver claims.
void confirm(const Verdict& verdict, const Progress& progress) {
    if (!verdict.violations.empty()) {
        throw std::logic_error("the solver built an illegal plan, which was not written: " +
                               describe(verdict.violations.front()));
    }
    const Cost cost = verdict.cost.total();
    const Cost tolerance = 1e-3 + 1e-11 * cost;
    if (std::abs(cost - progress.cost) > tolerance || progress.bound.value_or(0) > cost + tolerance) {
        throw std::logic_error(fmt::format("the checker costs the plan at {}, but the solver has {} and the bound {}",
                                           cost, progress.cost, progress.bound.value_or(0)));
    }
}

}  // namespace

RunFolder::RunFolder(std::filesystem::path folder, const Instance& instance, RunFacts facts, const WorkSeconds& work)
    : folder_(std::move(folder)),
      instance_(instance),
      checker_(instance),
      facts_(std::move(facts)),
      work_(work),
      table_(stdout),
      history_("seconds,phase,cost,lower_bound,gap_percent\n"),
      windows_(
          "window,begin,end,root_lp,root_seconds,fractional_variables,nodes,best_lp,integer_cost,seconds,rows,"
          "aggregated_rows\n") {
    last_.phase = "read";
    facts_.stop_reason = "running";
    table_.say(fmt::format("crewpair {}: {} legs, {} airports, {} bases; method {}, seed {}, {} rank{}",
                           CREWPAIR_VERSION, instance.legs.size(), instance.airport_names.size(), instance.bases.size(),
                           facts_.method, facts_.seed, facts_.ranks, facts_.ranks == 1 ? "" : "s"));
}

void RunFolder::improved(const Solution& plan, const Progress& progress) {
    advanced(progress);
    const auto gap = gap_percent(progress);
    history_ += fmt::format("{:.3f},{},{:.2f},{},{}\n", progress.seconds, progress.phase, progress.cost,
                            progress.bound ? fmt::format("{:.2f}", *progress.bound) : "",
                            gap ? fmt::format("{:.6f}", *gap) : "");
    write(plan, progress);
}

void RunFolder::advanced(const Progress& progress) {
    // The windows of a rolling horizon are one phase.
    const std::string name = last_.phase.substr(0, last_.phase.find(' '));
    auto& phases = facts_.seconds_by_phase;
    auto entry = std::find_if(phases.begin(), phases.end(), [&](const auto& phase) { return phase.first == name; });
    if (entry == phases.end()) entry = phases.emplace(entry, name, 0);
    entry->second += progress.seconds - last_.seconds;
    last_ = progress;
    table_.update(progress);
}

void RunFolder::finished_window(const WindowRecord& record) {
    windows_ += fmt::format("{},{},{},{:.2f},{:.3f},{},{},{:.2f},{:.2f},{:.3f},{},{}\n", record.number,
                            format_timestamp(record.begin), format_timestamp(record.end), record.root_lp,
                            record.root_seconds, record.fractional_variables, record.nodes, record.best_lp,
                            record.integer_cost, record.seconds, record.rows, record.aggregated_rows);
}

void RunFolder::finish(const Search& search, StopReason reason) {
    Progress progress = search.progress();
    progress.phase = "done";
    facts_.stop_reason = name_of(reason);
    facts_.reproducible = reason != StopReason::time_limit && !search.hurried();
    improved(search.plan(), progress);
    table_.say(fmt::format("stopped on {}: {} pairings, {} deadheads, {} legs uncovered; the plan is {}",
                           facts_.stop_reason, verdict_.pairings, verdict_.deadheads, verdict_.uncovered.size(),
                           (folder_ / "pairings.csv").string()));
    constexpr std::size_t listed = 10;
    std::string names;
    for (std::size_t i = 0; i < std::min(listed, verdict_.uncovered.size()); ++i) {
        names += fmt::format(" {}", instance_.leg_names[verdict_.uncovered[i]]);
    }
    if (verdict_.uncovered.size() > listed) names += " ... (summary.json lists all)";
    if (!names.empty()) table_.say("uncovered:" + names);
}

void RunFolder::write(const Solution& solution, const Progress& progress) {
    std::vector<FileContent> files;
    std::string pairings;
    if (written_cost_ != progress.cost) {
        const Plan plan = to_plan(solution);
        verdict_ = checker_.check(plan);
        pairings = format_plan(instance_, plan);
        files.push_back({folder_ / "pairings.csv", pairings});
    }
    confirm(verdict_, progress);
    facts_.lower_bound = progress.bound;
    facts_.gap_percent = gap_percent(progress);
    facts_.seconds = progress.seconds;
    const double shared = work_.pricing + work_.exact_pricing + work_.first_order + work_.neighbourhoods;
    facts_.seconds_by_work = {{"pricing", work_.pricing},
                              {"exact_pricing", work_.exact_pricing},
                              {"first_order", work_.first_order},
                              {"neighbourhoods", work_.neighbourhoods},
                              {"serial", progress.seconds - shared}};
    const std::string summary = verdict_as_json(instance_, verdict_, &facts_);
    files.push_back({folder_ / "summary.json", summary});
    files.push_back({folder_ / "progress.csv", history_});
    files.push_back({folder_ / "windows.csv", windows_});
    replace_files(files);
    written_cost_ = progress.cost;
}

}  // namespace crewpair
