#include "run/solve/run_remarks.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crewpair {
namespace {

std::string count_of_legs(const Instance& instance) {
    const auto count = [&](Cover cover) {
        return std::count_if(instance.legs.begin(), instance.legs.end(),
                             [=](const Leg& leg) { return leg.cover == cover; });
    };
    const std::string all = fmt::format("{} legs", instance.legs.size());
    return count(Cover::deadhead_only) == 0 ? all : fmt::format("{} ({} to operate)", all, count(Cover::required));
}

void list_some(std::vector<std::string>& lines, const char* what, std::size_t count,
               const std::function<std::string(std::size_t)>& line) {
    constexpr std::size_t listed = 10;
    for (std::size_t i = 0; i < std::min(listed, count); ++i) lines.push_back(line(i));
    if (count > listed) lines.push_back(fmt::format("summary.json lists the other {}", what));
}

}  // namespace

std::string opening_remark(const Instance& instance, const RunFacts& facts) {
    return fmt::format("crewpair {}: {}, {} airports, {} bases; method {}, seed {}, {} rank{}{}", facts.version,
                       count_of_legs(instance), instance.airport_names.size(), instance.bases.size(), facts.method,
                       facts.seed, facts.ranks, facts.ranks == 1 ? "" : "s",
                       facts.threads == 1 ? "" : fmt::format(" of {} threads", facts.threads));
}

std::vector<std::string> closing_remarks(const Instance& instance, const RunRecord& record,
                                         const std::optional<std::filesystem::path>& folder) {
    const RunFacts& facts = record.facts;
    const Verdict& verdict = record.verdict();
    const auto share = facts.avoidable_gap_percent;
    std::vector<std::string> lines{
        fmt::format("the avoidable cost is {:.2f}{}", verdict.cost.avoidable(),
                    share ? fmt::format(", and the gap is {:.3f}% of it", *share) : ""),
        fmt::format("stopped on {}: {} pairings, {} deadheads, {} legs uncovered{}", facts.stop_reason,
                    verdict.pairings, verdict.deadheads, verdict.uncovered.size(),
                    folder ? "; the plan is " + (*folder / "pairings.csv").string() : "")};
    if (facts.repair) {
        lines.push_back(
            fmt::format("{} of the {} initial pairings are kept", facts.repair->kept, facts.repair->published));
    }
    if (folder && facts.stop_reason == name_of(StopReason::signal))
        lines.emplace_back("the same command with --resume goes on from here");
    list_some(lines, "uncovered legs", verdict.uncovered.size(),
              [&](std::size_t i) { return "uncovered: " + describe_uncovered(instance, verdict, i); });
    const auto& stranded = verdict.deadheads_on_uncovered_legs;
    list_some(lines, "deadheads on uncovered legs", stranded.size(),
              [&](std::size_t i) { return describe(instance, stranded[i]); });
    return lines;
}

}  // namespace crewpair
