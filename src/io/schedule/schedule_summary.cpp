#include "io/schedule/schedule_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::size_t most_fleets_listed = 12;

std::string counted(const std::map<std::string, int>& counts, std::string_view form) {
    std::vector<std::string> items;
    items.reserve(counts.size());
    for (const auto& [what, count] : counts) items.push_back(fmt::format(fmt::runtime(form), count, what));
    return listed(items, most_fleets_listed, items.size());
}

}  // namespace

std::vector<std::string> summarise_schedule(const Instance& instance, const ReadingNotes& notes) {
    std::map<std::string, int> by_fleet;
    int deadheaded = 0;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        const std::string& fleet = instance.fleet_names[leg.fleet];
        ++(leg.cover == Cover::deadhead_only ? deadheaded : by_fleet[fleet.empty() ? "no fleet" : fleet]);
    }
    const auto [first, last] = std::ranges::minmax(instance.legs, {}, &Leg::local_day);
    std::vector<std::string> lines{
        fmt::format("read: legs from {} to {}", format_date(first.local_day()), format_date(last.local_day()))};
    for (const std::string& remark : notes.remarks) lines.back() += fmt::format("; {}", remark);
    if (instance.fleet_names != std::vector<std::string>{""})
        lines.push_back("read: legs to operate, by fleet: " + counted(by_fleet, "{1}: {0}"));
    if (deadheaded > 0) {
        lines.push_back(fmt::format("read: {} legs may only be ridden{}{}", deadheaded,
                                    notes.deadheaded.empty() ? "" : ", among them ",
                                    counted(notes.deadheaded, "{} {}")));
    }
    if (!notes.dropped.empty()) lines.push_back("read: dropped " + counted(notes.dropped, "{} {}"));
    return lines;
}

}  // namespace crewpair
