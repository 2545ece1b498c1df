#include "io/schedule/schedule_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::size_t most_examples = 5;
constexpr std::size_t most_fleets_listed = 12;

/// When a block time is far from its route's median, and an airport out of balance.
struct Oddness {
    std::size_t fewest_legs_on_route = 3;
    Minutes least_minutes = 45;
    double least_share = 0.5;
    /// Aircraft begin and end a period at different airports, and more of them at a busy one.
    int least_imbalance = 2;
    double imbalance_by_legs = 0.05;
};
constexpr Oddness odd;

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    const auto shown = std::span(items).first(std::min(most, items.size()));
    return fmt::format("{}{}", fmt::join(shown, ", "),
                       items.size() > most ? fmt::format(" and {} more", items.size() - most) : "");
}

std::string counted(const std::map<std::string, int>& counts, std::string_view form) {
    std::vector<std::string> items;
    items.reserve(counts.size());
    for (const auto& [what, count] : counts) items.push_back(fmt::format(fmt::runtime(form), count, what));
    return listed(items, most_fleets_listed);
}

std::vector<std::string> odd_block_times(const Instance& instance) {
    std::map<std::pair<AirportId, AirportId>, std::vector<LegId>> routes;
    for (LegId id = 0; id < instance.leg_count(); ++id)
        routes[{instance.legs[id].origin, instance.legs[id].destination}].push_back(id);
    const auto duration = [&](LegId id) { return instance.legs[id].duration(); };
    std::vector<std::string> found;
    for (auto& [route, legs] : routes) {
        if (legs.size() < odd.fewest_legs_on_route) continue;
        std::ranges::stable_sort(legs, {}, duration);
        const Minutes usual = duration(legs[legs.size() / 2]);
        for (const LegId id : legs) {
            const Minutes difference = std::abs(duration(id) - usual);
            if (difference >= odd.least_minutes && difference > odd.least_share * std::min(usual, duration(id)))
                found.push_back(fmt::format("{} ({} minutes, not {})", instance.leg_names[id], duration(id), usual));
        }
    }
    return found;
}

std::vector<std::string> unbalanced_airports(const Instance& instance) {
    std::vector<int> arrivals(instance.airport_names.size());
    std::vector<int> departures(arrivals.size());
    for (const Leg& leg : instance.legs) {
        ++arrivals[leg.destination];
        ++departures[leg.origin];
    }
    std::vector<std::string> found;
    for (std::size_t airport = 0; airport < arrivals.size(); ++airport) {
        const auto [fewer, more] = std::minmax(arrivals[airport], departures[airport]);
        if (fewer == 0 || more - fewer >= std::max<double>(odd.least_imbalance, odd.imbalance_by_legs * more))
            found.push_back(fmt::format("{} ({} in, {} out)", instance.airport_names[airport], arrivals[airport],
                                        departures[airport]));
    }
    return found;
}

}  // namespace

std::vector<std::string> summarise_schedule(const Instance& instance, const ReadingNotes& notes) {
    std::map<std::string, int> by_fleet;
    std::vector<std::string> circular;
    int deadheaded = 0;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        const std::string& fleet = instance.fleet_names[leg.fleet];
        ++(leg.cover == Cover::deadhead_only ? deadheaded : by_fleet[fleet.empty() ? "no fleet" : fleet]);
        if (leg.origin == leg.destination) circular.push_back(instance.leg_names[id]);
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
    for (const auto& [what, items] :
         {std::pair("legs that end where they begin", circular),
          {"block times far from their route's usual one", odd_block_times(instance)},
          {"airports whose arrivals and departures differ", unbalanced_airports(instance)}}) {
        if (!items.empty()) lines.push_back(fmt::format("check: {}: {}", what, listed(items, most_examples)));
    }
    return lines;
}

}  // namespace crewpair
