#include "ml/samples/candidates.hpp"

#include <algorithm>
#include <bit>

namespace crewpair {
namespace {

constexpr Minutes longest_wait = 2 * minutes_per_day;
constexpr int gap_classes = 24;
constexpr int rank_classes = 8;
static_assert(departure_classes == aircraft_kinds * gap_classes * rank_classes);

Aircraft aircraft_of(const Traffic& traffic, LegId incoming, LegId departure) {
    if (!traffic.knows_aircraft(incoming) || !traffic.knows_aircraft(departure)) return Aircraft::unknown;
    if (traffic.around(incoming).next == departure) return Aircraft::same_next;
    if (traffic.instance.legs[incoming].tail == traffic.instance.legs[departure].tail) return Aircraft::same_later;
    return traffic.around(departure).so_far.legs > 1 ? Aircraft::other_turning : Aircraft::other_rested;
}

/// Half of the classes are for connections, in steps of half an hour, and half for layovers, in steps of two hours.
int gap_class(const Habits& habits, Minutes gap) {
    constexpr int half = gap_classes / 2;
    if (gap < habits.shortest_layover) return std::min<Minutes>(half - 1, (gap - habits.shortest_connection) / 30);
    return half + std::min<Minutes>(half - 1, (gap - habits.shortest_layover) / 120);
}

}  // namespace

void list_departures(const Traffic& traffic, LegId incoming, bool of_other_fleets, std::vector<Departure>& departures) {
    departures.clear();
    const Leg& leg = traffic.instance.legs[incoming];
    const auto& events = traffic.events(leg.destination);
    std::array<int, 2> ranks{};
    for (auto event = events.begin() + traffic.around(incoming).event; event != events.end(); ++event) {
        const Minutes gap = event->time - leg.arrival;
        if (gap > longest_wait) break;
        if (!event->departs) continue;
        const bool is_own = traffic.instance.legs[event->leg].fleet == leg.fleet;
        if (!is_own && !of_other_fleets) continue;
        const Aircraft aircraft = aircraft_of(traffic, incoming, event->leg);
        int& count = ranks[gap < traffic.habits.shortest_layover ? 0 : 1];
        const int rank = is_own ? count++ : count;
        const int rank_class = std::min<int>(rank_classes - 1, std::bit_width(static_cast<unsigned>(rank)));
        const int index = (static_cast<int>(aircraft) * gap_classes + gap_class(traffic.habits, gap)) * rank_classes;
        departures.push_back({event->leg, gap, aircraft, rank, index + rank_class});
    }
}

void count_votes(const History& history, LegId incoming, const Leg& leg,
                 std::span<const PastConnection* const> precedents, std::span<Departure> departures) {
    const auto on_same_weekday = [day = leg.local_day()](const PastConnection* past) {
        return (past->departure / minutes_per_day - day) % 7 == 0;
    };
    const auto goes_on = [](const PastConnection* past) { return past->destination >= 0; };
    const float share = 1 / (1 + static_cast<float>(std::count_if(precedents.begin(), precedents.end(), goes_on)));
    for (const PastConnection* past : precedents) {
        auto departure = std::partition_point(departures.begin(), departures.end(), [&](const Departure& d) {
            return d.gap < past->gap - History::retiming;
        });
        for (; departure != departures.end() && departure->gap <= past->gap + History::retiming; ++departure) {
            const Minutes distance = history.distance(*past, incoming, departure->leg);
            if (distance > History::retiming) continue;
            departure->taken += share;
            departure->taken_closely += share * 5 / static_cast<float>(5 + distance);
            if (on_same_weekday(past)) departure->taken_that_weekday += 0.25F;
        }
    }
}

void keep_candidates(std::vector<Departure>& departures, std::span<const float> rates, std::size_t count) {
    if (departures.size() <= count) return;
    const auto rank = [&](const Departure& departure) {
        return std::pair(-rates[departure.class_index] - 0.3F * departure.taken, departure.leg);
    };
    const auto end = departures.begin() + static_cast<std::ptrdiff_t>(count);
    std::nth_element(departures.begin(), end, departures.end(),
                     [&](const Departure& a, const Departure& b) { return rank(a) < rank(b); });
    departures.erase(end, departures.end());
    std::sort(departures.begin(), departures.end(), [](const auto& a, const auto& b) { return a.leg < b.leg; });
}

void CandidateRates::count(const Traffic& traffic, std::span<const Succession> successions) {
    std::vector<Departure> departures;
    for (const Succession& succession : successions) {
        if (succession.next == no_leg) continue;
        list_departures(traffic, succession.leg, false, departures);
        for (const Departure& departure : departures) {
            ++offered_[departure.class_index];
            if (departure.leg == succession.next) ++taken_[departure.class_index];
        }
    }
}

std::vector<float> CandidateRates::rates() const {
    std::vector<float> rates(departure_classes);
    for (int index = 0; index < departure_classes; ++index) {
        // A class that training never saw is judged by its rank, and the aircraft's own next leg is always likely.
        const bool is_own = index / (gap_classes * rank_classes) == static_cast<int>(Aircraft::same_next);
        const double prior = is_own ? 0.5 : 0.2 / (1 << index % rank_classes);
        rates[index] = static_cast<float>((taken_[index] + 3 * prior) / (offered_[index] + 3));
    }
    return rates;
}

}  // namespace crewpair
