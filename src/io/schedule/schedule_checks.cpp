#include "io/schedule/schedule_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::size_t most_examples = 5;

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

/// From gate to gate.
struct Speeds {
    double fastest_km_per_hour = 1250;
    /// After a time for taxiing and holding.
    double slowest_km_per_hour = 150;
    double hours_of_delay = 3;
    /// Without distances.
    Minutes shortest_leg = 3;
    Minutes longest_leg = 20 * minutes_per_hour;
    /// Where only longitudes are known, an airport is taken to lie no nearer to a pole.
    double highest_latitude = 72;
};
constexpr Speeds speeds;

/// A misreading spoils many legs, and a slip in a file only a few.
constexpr double least_share_misread = 0.05;

/// The things that a check has found, of which only the first few are spelt out.
class Examples {
public:
    template <class Spell>
    void add(const Spell& spell) {
        if (count_++ < most_examples) shown_.push_back(spell());
    }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::string text() const { return listed(shown_, most_examples, count_); }

private:
    std::vector<std::string> shown_;
    std::size_t count_ = 0;
};

Examples odd_block_times(const Instance& instance) {
    std::map<std::pair<AirportId, AirportId>, std::vector<LegId>> routes;
    for (LegId id = 0; id < instance.leg_count(); ++id)
        routes[{instance.legs[id].origin, instance.legs[id].destination}].push_back(id);
    const auto duration = [&](LegId id) { return instance.legs[id].duration(); };
    Examples found;
    for (auto& [route, legs] : routes) {
        if (legs.size() < odd.fewest_legs_on_route) continue;
        std::ranges::stable_sort(legs, {}, duration);
        const Minutes usual = duration(legs[legs.size() / 2]);
        for (const LegId id : legs) {
            const Minutes difference = std::abs(duration(id) - usual);
            if (difference >= odd.least_minutes && difference > odd.least_share * std::min(usual, duration(id)))
                found.add([&] {
                    return fmt::format("{} ({} minutes, not {})", instance.leg_names[id], duration(id), usual);
                });
        }
    }
    return found;
}

Examples unbalanced_airports(const Instance& instance) {
    std::vector<int> arrivals(instance.airport_names.size());
    std::vector<int> departures(arrivals.size());
    for (const Leg& leg : instance.legs) {
        ++arrivals[leg.destination];
        ++departures[leg.origin];
    }
    Examples found;
    for (std::size_t airport = 0; airport < arrivals.size(); ++airport) {
        const auto [fewer, more] = std::minmax(arrivals[airport], departures[airport]);
        if (fewer == 0 || more - fewer >= std::max<double>(odd.least_imbalance, odd.imbalance_by_legs * more))
            found.add([&] {
                return fmt::format("{} ({} in, {} out)", instance.airport_names[airport], arrivals[airport],
                                   departures[airport]);
            });
    }
    return found;
}

Examples circular_legs(const Instance& instance) {
    Examples found;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        if (instance.legs[id].origin == instance.legs[id].destination)
            found.add([&] { return instance.leg_names[id]; });
    }
    return found;
}

Examples aircraft_in_two_places(const Instance& instance) {
    Examples found;
    std::vector<LegId> last(instance.tail_names.size(), no_leg);
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        if (leg.tail == unknown_tail) continue;
        const LegId before = std::exchange(last[leg.tail], id);
        if (before == no_leg || instance.legs[before].arrival <= leg.departure) continue;
        found.add([&] {
            return fmt::format("{} (on {} and {})", instance.tail_names[leg.tail], instance.leg_names[before],
                               instance.leg_names[id]);
        });
    }
    return found;
}

/// Legs to operate with the same airports and times, and nothing to show that they have two aircraft.
Examples movements_listed_twice(const Instance& instance) {
    Examples found;
    std::map<std::tuple<AirportId, AirportId, Minutes, FleetId>, LegId> leaving_now;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        if (id > 0 && instance.legs[id - 1].departure != leg.departure) leaving_now.clear();
        if (leg.cover == Cover::deadhead_only) continue;
        const LegId first =
            leaving_now.try_emplace({leg.origin, leg.destination, leg.arrival, leg.fleet}, id).first->second;
        const auto other_tail = instance.legs[first].tail;
        if (first != id && (leg.tail == unknown_tail || other_tail == unknown_tail || leg.tail == other_tail))
            found.add([&] { return fmt::format("{} and {}", instance.leg_names[first], instance.leg_names[id]); });
    }
    return found;
}

/// Along the great circle. Without both latitudes it is the least that it can be, and without longitudes zero.
double kilometres_between(const Site& one, const Site& other) {
    if (!one.longitude || !other.longitude) return 0;
    constexpr double earth_radius = 6371;
    constexpr double radians = std::numbers::pi / 180;
    const bool has_latitudes = one.latitude && other.latitude;
    const double first = radians * (has_latitudes ? one.latitude.value_or(0) : speeds.highest_latitude);
    const double second = radians * (has_latitudes ? other.latitude.value_or(0) : speeds.highest_latitude);
    const double cosine = std::sin(first) * std::sin(second) +
                          std::cos(first) * std::cos(second) * std::cos(radians * (*one.longitude - *other.longitude));
    return earth_radius * std::acos(std::clamp(cosine, -1.0, 1.0));
}

Examples impossible_speeds(const Instance& instance, const std::vector<Site>& sites) {
    Examples found;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        const Site& from = sites[leg.origin];
        const Site& to = sites[leg.destination];
        const double distance = kilometres_between(from, to);
        const double hours = static_cast<double>(leg.duration()) / minutes_per_hour;
        const bool is_exact = distance > 0 && from.latitude && to.latitude;
        const bool is_slow = is_exact ? hours > speeds.hours_of_delay + distance / speeds.slowest_km_per_hour
                                      : leg.duration() > speeds.longest_leg;
        if (!is_slow && distance <= speeds.fastest_km_per_hour * hours &&
            (is_exact || leg.duration() >= speeds.shortest_leg))
            continue;
        found.add([&] {
            const std::string way =
                distance > 0 ? fmt::format("{}{:.0f} km in ", is_exact ? "" : "over ", distance) : "";
            return fmt::format("{} ({}{} minutes)", instance.leg_names[id], way, leg.duration());
        });
    }
    return found;
}

}  // namespace

std::vector<Oddity> check_schedule(const Instance& instance, const std::vector<Site>& sites) {
    std::vector<Oddity> oddities;
    const auto note = [&](const char* what, const Examples& found, const char* advice = "") {
        const bool are_many = static_cast<double>(found.count()) >= least_share_misread * instance.leg_count();
        if (found.count() > 0) oddities.push_back({fmt::format("{}: {}", what, found.text()), are_many ? advice : ""});
    };
    note("legs that end where they begin", circular_legs(instance));
    note("block times far from their route's usual one", odd_block_times(instance));
    note("airports whose arrivals and departures differ", unbalanced_airports(instance));
    note("aircraft that are in two places at once", aircraft_in_two_places(instance),
         "If that column has types, give --columns fleet=HEADER; if the clock is mistaken, give --airports or --times");
    note("movements that are listed twice", movements_listed_twice(instance),
         "Each gets a crew; if one is a code share, give --carrier, or --columns operated_by=HEADER");
    note("speeds that no aircraft has", impossible_speeds(instance, sites),
         "If the times are misread, give --times, --airports or --time-numbers");
    return oddities;
}

}  // namespace crewpair
