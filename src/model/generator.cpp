#include "model/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "model/flight.hpp"
#include "platform/random.hpp"

namespace crewpair {
namespace {

constexpr auto first_monday =
    static_cast<Minutes>(std::chrono::sys_days(std::chrono::year(2027) / 3 / 1).time_since_epoch().count()) *
    minutes_per_day;
constexpr Minutes first_departure = 7 * minutes_per_hour;
constexpr Minutes last_arrival = 21 * minutes_per_hour;
constexpr int lines_per_rotation = 3;

struct Hop {
    int origin;
    int destination;
    Minutes departure;
    Minutes arrival;
    int flight_number;
};

/// One aircraft's day.
using Line = std::vector<Hop>;

/// Airports on a map, in minutes of flying. The hubs come first.
class Geography {
public:
    Geography(int hubs, int spokes, Random& random) : hubs_(hubs), random_(random) {
        for (int airport = 0; airport < hubs + spokes; ++airport) {
            const int margin = airport < hubs ? 30 : 0;
            const int x = random.between(margin, 150 - margin);
            places_.emplace_back(x, random.between(margin, 100 - margin));
        }
    }

    [[nodiscard]] bool is_hub(int airport) const { return airport < hubs_; }
    [[nodiscard]] std::string name(int airport) const {
        return is_hub(airport) ? fmt::format("HUB{}", airport + 1) : fmt::format("S{}", airport - hubs_ + 1);
    }
    [[nodiscard]] Minutes block_time(int from, int to) const {
        const double dx = places_[from].first - places_[to].first;
        const double dy = places_[from].second - places_[to].second;
        return 45 + static_cast<Minutes>(std::sqrt(dx * dx + dy * dy));
    }
    /// Low numbers are the larger cities.
    [[nodiscard]] int any_hub() const { return skewed(hubs_); }
    [[nodiscard]] int any_spoke() const { return hubs_ + skewed(static_cast<int>(places_.size()) - hubs_); }

private:
    [[nodiscard]] int skewed(int count) const {
        const double draw = random_.unit();
        return static_cast<int>(draw * (0.4 + 0.6 * draw) * count);
    }

    int hubs_;
    Random& random_;
    std::vector<std::pair<int, int>> places_;
};

/// Lines of which each ends where the next begins, and the last where the first does.
std::vector<Line> plan_rotation(const Geography& map, int lines, int home, Random& random, int& flight_number) {
    std::vector<Line> rotation(lines);
    int at = home;
    for (Line& line : rotation) {
        Minutes now = first_departure + 5 * random.between(0, 18);
        const auto fly_to = [&](int destination) {
            line.push_back({at, destination, now, now + map.block_time(at, destination), ++flight_number});
            now = line.back().arrival / 5 * 5 + 5 * random.between(8, map.is_hub(destination) ? 15 : 10);
            at = destination;
        };
        if (!map.is_hub(at)) fly_to(home);
        const bool is_last = &line == &rotation.back();
        while (true) {
            const int other_hub = map.any_hub();
            const int turn = other_hub != home && random.chance(0.2) ? other_hub : map.any_spoke();
            const Minutes block = map.block_time(home, turn);
            constexpr Minutes longest_turn = 75;
            if (now + 2 * block + longest_turn <= last_arrival) {
                fly_to(turn);
                fly_to(home);
            } else {
                if (!is_last && !map.is_hub(turn) && now + block <= last_arrival) fly_to(turn);
                break;
            }
        }
    }
    return rotation;
}

/// The flights of one aircraft, in pairs from its hub and back.
void fly_rotation(const Geography& map, const std::vector<Line>& rotation, int first_line, int days, int aircraft,
                  std::vector<std::pair<Flight, Flight>>& round_trips) {
    const int home = rotation.front().front().origin;
    const Hop* outbound = nullptr;
    Flight out;
    for (int day = 0; day < days; ++day) {
        for (const Hop& hop : rotation[(first_line + day) % rotation.size()]) {
            const Minutes midnight = first_monday + day * minutes_per_day;
            Flight flight{fmt::format("CP{}-{}", hop.flight_number, day + 1),
                          map.name(hop.origin),
                          map.name(hop.destination),
                          midnight + hop.departure,
                          midnight + hop.arrival,
                          fmt::format("T{}", aircraft)};
            if (hop.origin == home) {
                outbound = &hop;
                out = std::move(flight);
            } else if (outbound != nullptr) {
                const bool rests_at_weekend = day % 7 >= 5 && scramble(outbound->flight_number * 7 + day % 7) % 6 == 0;
                if (!rests_at_weekend) round_trips.emplace_back(out, std::move(flight));
            }
        }
    }
}

/// Shares a little more than all block time out by each hub's departures.
void add_bases(const Geography& map, int hubs, Instance& instance) {
    std::vector<double> departures(instance.airport_names.size());
    double block = 0;
    for (const Leg& leg : instance.legs) {
        ++departures[leg.origin];
        block += leg.duration();
    }
    double hub_departures = 0;
    for (int hub = 0; hub < hubs; ++hub) {
        const auto& names = instance.airport_names;
        const auto found = std::find(names.begin(), names.end(), map.name(hub));
        if (found == names.end()) continue;
        instance.bases.push_back({static_cast<AirportId>(found - names.begin())});
        hub_departures += departures[instance.bases.back().airport];
    }
    for (Base& base : instance.bases) {
        const double hours = 1.05 * block * departures[base.airport] / hub_departures / minutes_per_hour;
        base.credit_limit = std::ceil(hours) * minutes_per_hour;
    }
}

}  // namespace

Instance generate_instance(const GeneratorSettings& settings) {
    Random random(settings.seed);
    const double legs_per_day = static_cast<double>(settings.legs) / settings.days;
    const int hubs =
        settings.hubs > 0 ? settings.hubs : std::clamp(static_cast<int>(std::sqrt(legs_per_day) / 4), 2, 10);
    const Geography map(hubs, std::max(3, static_cast<int>(2.5 * std::sqrt(legs_per_day))), random);

    std::vector<std::pair<Flight, Flight>> round_trips;
    const auto wanted = static_cast<std::size_t>(settings.legs + 1) / 2;
    int flight_number = 0;
    int aircraft = 0;
    for (int rotations = 0; round_trips.size() < wanted; ++rotations) {
        const auto missing_per_day = static_cast<int>(2 * (wanted - round_trips.size())) / settings.days;
        const int lines = std::clamp(missing_per_day / 6, 1, lines_per_rotation);
        const auto rotation =
            plan_rotation(map, lines, rotations < hubs ? rotations : map.any_hub(), random, flight_number);
        for (int line = 0; line < lines; ++line)
            fly_rotation(map, rotation, line, settings.days, ++aircraft, round_trips);
    }
    // The last aircraft stops early, so that the size is the one asked for.
    round_trips.resize(wanted);
    std::vector<Flight> flights;
    for (auto& [out, back] : round_trips) {
        flights.push_back(std::move(out));
        flights.push_back(std::move(back));
    }
    Instance instance = index_flights(std::move(flights));
    add_bases(map, hubs, instance);
    return instance;
}

}  // namespace crewpair
