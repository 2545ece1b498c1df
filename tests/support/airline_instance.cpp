#include <fmt/core.h>

#include <algorithm>

#include "model/flight.hpp"
#include "support/truth.hpp"

namespace crewpair::truth {
namespace {

constexpr double term_share = 0.45;
constexpr Minutes hour = minutes_per_hour;

/// Some airports lie in other theaters, and some change their clocks while the legs are flown.
void place_airports(Instance& instance, Random& random) {
    const bool is_wide = random.chance(0.6);
    const bool clocks_change = random.chance(0.5);
    const Minutes first = instance.legs.front().departure;
    instance.clocks.clear();
    for (std::size_t airport = 0; airport < instance.airport_names.size(); ++airport) {
        const int zone = is_wide ? random.between(-11, 12) : random.between(-2, 2);
        instance.longitudes.push_back(15 * zone);
        AirportClock& clock = instance.clocks.emplace_back(AirportClock{hour * zone + (random.chance(0.2) ? 30 : 0)});
        if (!clocks_change || random.chance(0.3)) continue;
        // In the night, as real ones do, where they meet the beginning of a day and the window of circadian low.
        const int day = random.between(first, instance.legs.back().arrival) / minutes_per_day;
        clock.set_offset(day * minutes_per_day + hour * random.between(0, 3) - clock.first_offset,
                         clock.first_offset + (random.chance(0.5) ? hour : -hour));
    }
    for (Leg& leg : instance.legs) {
        leg.departure_offset = static_cast<std::int16_t>(instance.clocks[leg.origin].offset_at(leg.departure));
        leg.arrival_offset = static_cast<std::int16_t>(instance.clocks[leg.destination].offset_at(leg.arrival));
    }
}

void augment_crews(Instance& instance, Random& random) {
    const double augmented = random.chance(0.4) ? 0 : 0.7;
    for (Leg& leg : instance.legs) {
        if (!random.chance(augmented)) continue;
        leg.pilots = random.between(3, 4);
        leg.rest_facility = random.between(0, 3);
    }
}

void vary_pay(Instance& instance, Random& random) {
    Costs& costs = instance.costs;
    constexpr std::array deadhead_credits{0.0, 0.35, 0.6667, 0.75, 1.0, 1.0};
    if (random.chance(term_share)) costs.deadhead_credit = deadhead_credits[random.between(0, 5)];
    if (random.chance(term_share)) costs.duty_rig = 0.05 * random.between(6, 20);
    if (random.chance(term_share)) costs.min_day_credit = 5 * random.between(20, 90);
    if (!random.chance(term_share)) return;
    costs.pairing_excess = random.between(50, 2500);
    for (int days = 1; days <= 5; ++days) {
        if (random.chance(0.6)) instance.mix.push_back({days, 1.0 * random.between(0, 1)});
    }
}

void vary_terms(Rules& rules, Random& random) {
    if (random.chance(term_share)) rules.min_change_connection = 10 * random.between(3, 16);
    if (random.chance(term_share)) rules.max_connection = 10 * random.between(8, 30);
    if (random.chance(term_share)) rules.day_starts = 30 * random.between(1, 9);
    if (!random.chance(0.7)) return;
    rules.regulation = Regulation::far117;
    rules.fdp_margin = random.chance(0.3) ? 0 : 10 * random.between(1, 42);
    rules.block_margin = random.chance(0.3) ? 0 : 10 * random.between(1, 36);
    rules.rest_facility = random.between(1, 3);
}

/// Three fleets, of which two are one family. Either family may have limits and bases of its own.
void form_families(Instance& instance, Random& random) {
    instance.fleet_names = {"short", "long", "prop"};
    instance.families = {0, 0, 2};
    for (Leg& leg : instance.legs) leg.fleet = static_cast<FleetId>(random.between(0, 2));
    if (random.chance(0.7)) {
        Rules& own = instance.family_rules[random.chance(0.5) ? 0 : 2] = instance.rules;
        own.min_rest = std::max(120, own.min_rest + 10 * random.between(-15, 15));
        own.max_duty_span += 10 * random.between(-10, 20);
        own.max_duty_credit += 10 * random.between(-10, 20);
        own.max_duties += random.between(0, 1);
        own.briefing = 10 * random.between(0, 4);
        vary_terms(own, random);
    }
    if (instance.base_count() < 2 || random.chance(0.4)) return;
    instance.bases[1].family = 2;
    if (random.chance(0.5)) instance.bases[1].airport = instance.bases[0].airport;
}

/// Crews' chains of long legs and long stays, which last for up to two weeks.
std::vector<Flight> long_chains(Random& random, int legs) {
    const int airports = random.between(3, 5);
    const bool is_nightly = random.chance(0.3);
    // Long duties with short rests between them fill a week.
    const bool is_relentless = random.chance(0.4);
    std::vector<Flight> flights;
    while (std::ssize(flights) < legs) {
        int at = 0;
        Minutes now = 3 * minutes_per_day + 30 * random.between(0, 48);
        for (int hops = random.between(5, 9); hops > 0 && std::ssize(flights) < legs; --hops) {
            const int away = 1 + (at + random.between(0, airports - 2)) % (airports - 1);
            const int to = at != 0 && (hops == 1 || away == at || std::ssize(flights) + 1 == legs) ? 0 : away;
            const Minutes length = 30 * (is_relentless        ? random.between(21, 26)
                                         : random.chance(0.7) ? random.between(14, 30)
                                                              : random.between(2, 14));
            flights.push_back({fmt::format("F{}", flights.size()), fmt::format("A{}", at), fmt::format("A{}", to), now,
                               now + length, ""});
            const bool connects = to == 0 || (!is_relentless && random.chance(0.15));
            const Minutes stay =
                connects ? hour : 30 * (is_relentless ? random.between(22, 48) : random.between(18, 160));
            now +=
                is_nightly && !is_relentless && to != 0 ? minutes_per_day + 30 * random.between(-1, 1) : length + stay;
            at = to;
        }
    }
    return flights;
}

}  // namespace

Instance random_airline_instance(std::uint64_t seed, int legs) {
    Instance instance = random_extended_instance(seed, legs);
    Random random(scramble(seed) + 1);
    place_airports(instance, random);
    augment_crews(instance, random);
    vary_pay(instance, random);
    vary_terms(instance.rules, random);
    if (random.chance(0.3)) form_families(instance, random);
    return instance;
}

Instance random_long_haul_instance(std::uint64_t seed, int legs) {
    Random random(scramble(seed) + 2);
    Instance instance = index_flights(long_chains(random, legs));
    instance.bases = {{instance.legs.front().origin, random.chance(0.5) ? infinity : random.between(0, 300 * legs)}};
    instance.rules = {.min_rest = 30 * random.between(16, 21),
                      .max_duty_span = hour * random.between(14, 24),
                      .max_duty_credit = 24 * hour,
                      .max_duty_legs = random.between(1, 3),
                      .max_duties = random.between(4, 9),
                      .max_pairing_span = hour * random.between(120, 400),
                      .briefing = 30 * random.between(0, 2),
                      .debriefing = 30 * random.between(0, 1),
                      .regulation = Regulation::far117,
                      .fdp_margin = 30 * random.between(0, 1)};
    instance.costs.trip_rig = 0.05 * random.between(0, 6);
    place_airports(instance, random);
    for (Leg& leg : instance.legs) {
        leg.pilots = random.chance(0.1) ? 2 : random.between(3, 4);
        leg.rest_facility = random.chance(0.7) ? 0 : random.between(1, 3);
    }
    vary_pay(instance, random);
    return instance;
}

Instance random_instance_of_any_kind(std::uint64_t seed, int legs) {
    constexpr int most_long_haul_legs = 10;
    switch (seed % 6) {
        case 0:
            return random_instance(seed, legs);
        case 1:
            return random_extended_instance(seed, legs);
        case 2:
        case 3:
            return random_long_haul_instance(seed, std::min(legs, most_long_haul_legs));
        default:
            return random_airline_instance(seed, legs);
    }
}

}  // namespace crewpair::truth
