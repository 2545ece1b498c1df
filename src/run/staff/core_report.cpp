#include "run/staff/core_report.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>

namespace crewpair {
namespace {

/// The desk works while the core beside it waits, or at its expense.
TimeSheet with_work_of_desk(TimeSheet core, TimeSheet of_desk) {
    constexpr auto waiting = static_cast<std::size_t>(Activity::waiting);
    const double in_all = std::reduce(of_desk.begin(), of_desk.end());
    core[waiting] = of_desk[waiting] = 0;
    std::ranges::transform(core, of_desk, core.begin(), std::plus());
    const double busy = std::reduce(core.begin(), core.end());
    for (double& seconds : core) seconds *= busy > in_all ? in_all / busy : 1;
    core[waiting] = std::max(0.0, in_all - busy);
    return core;
}

}  // namespace

CoreReport CoreReport::of_this_thread(const Postage& postage) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return {host.data(), static_cast<double>(usage.ru_maxrss) / 1024, Booking::so_far(), postage,
            Booking::cpu_seconds() - postage.waiting_cpu_seconds};
}

std::vector<RunFacts::Rank> StaffReport::as_facts() const {
    std::vector<RunFacts::Rank> facts;
    for (const std::vector<CoreReport>& cores : ranks) {
        const bool has_desk = facts.empty();
        const CoreReport& first = cores.front();
        RunFacts::Rank& rank = facts.emplace_back();
        rank.host = first.host;
        rank.threads = static_cast<int>(cores.size());
        const auto add = [&](const CoreReport& core) {
            rank.peak_megabytes = std::max(rank.peak_megabytes, core.peak_megabytes);
            rank.messages += core.postage.letters;
            rank.bytes += core.postage.bytes;
            rank.busy_cpu_seconds += core.busy_cpu_seconds;
        };
        std::ranges::for_each(cores, add);
        if (has_desk) add(of_desk);
        const TimeSheet sheet =
            has_desk ? with_work_of_desk(first.time.total(), of_desk.time.total()) : first.time.total();
        for (std::size_t activity = 0; activity < sheet.size(); ++activity)
            rank.seconds.emplace_back(activity_names[activity], sheet[activity]);
    }
    return facts;
}

std::string StaffReport::timeline() const {
    constexpr std::size_t most_periods = 200;
    TimeSheets common = of_desk.time;
    while (common.sheets.size() > most_periods) common.coarsen();
    std::string text = fmt::format("rank,core,begin,end,{}\n", fmt::join(activity_names, ","));
    const auto add = [&](std::size_t rank, const std::string& core, TimeSheets time) {
        while (time.period < common.period) time.coarsen();
        double begin = 0;
        for (const TimeSheet& sheet : time.sheets) {
            fmt::format_to(std::back_inserter(text), "{},{},{:.4f},{:.4f},{:.4f}\n", rank, core, begin,
                           begin + time.period, fmt::join(sheet, ","));
            begin += time.period;
        }
    };
    add(0, "desk", of_desk.time);
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
        for (std::size_t core = 0; core < ranks[rank].size(); ++core)
            add(rank, std::to_string(core), ranks[rank][core].time);
    }
    return text;
}

}  // namespace crewpair
