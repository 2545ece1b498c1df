#include <fmt/format.h>

#include <algorithm>

#include "model/flight.hpp"
#include "support/truth.hpp"

namespace crewpair::truth {
namespace {

constexpr double term_share = 0.45;
constexpr Minutes hour = minutes_per_hour;

Regulation either_law(Random& random) {
    return random.chance(0.5) ? Regulation::far117 : Regulation::easa;
}

/// Some airports lie in other theaters, and some change their clocks while the legs are flown.
void place_airports(Instance& instance, Random& random) {
    const bool is_wide = random.chance(0.6);
    const bool clocks_change = random.chance(0.5);
    const Minutes first = instance.legs.front().departure;
    instance.clocks.clear();
    for (std::size_t airport = 0; airport < instance.airport_names.size(); ++airport) {
        const int zone = is_wide ? random.between(-11, 12) : random.between(-3, 3);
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
    rules.regulation = either_law(random);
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
        own.min_rest = std::max<Minutes>(120, own.min_rest + 10 * random.between(-15, 15));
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

Minutes long_chain_leg(Random& random, bool is_relentless, bool is_daily) {
    if (is_relentless) return 30 * random.between(21, 26);
    return 30 * (!is_daily && random.chance(0.7) ? random.between(14, 30) : random.between(2, 14));
}

/// Crews' chains of long legs and long stays, which last for up to two weeks.
std::vector<Flight> long_chains(Random& random, int legs) {
    const int airports = random.between(3, 5);
    const bool is_nightly = random.chance(0.3);
    // Long duties with short rests between them fill a week.
    const bool is_relentless = random.chance(0.4);
    // Short duties at about the same time each day go on for over a week without a long rest.
    const bool is_daily = !is_relentless && random.chance(0.25);
    std::vector<Flight> flights;
    while (std::ssize(flights) < legs) {
        int at = 0;
        Minutes now = 3 * minutes_per_day + 30 * random.between(0, 48);
        for (int hops = is_daily ? legs : random.between(5, 9); hops > 0 && std::ssize(flights) < legs; --hops) {
            const int away = 1 + (at + random.between(0, airports - 2)) % (airports - 1);
            const int to = at != 0 && (hops == 1 || away == at || std::ssize(flights) + 1 == legs) ? 0 : away;
            const Minutes length = long_chain_leg(random, is_relentless, is_daily);
            flights.push_back({fmt::format("F{}", flights.size()), fmt::format("A{}", at), fmt::format("A{}", to), now,
                               now + length, ""});
            const bool connects = to == 0 || (!is_relentless && random.chance(0.15));
            const Minutes stay =
                connects ? hour : Minutes(30 * (is_relentless ? random.between(22, 48) : random.between(18, 160)));
            const int drift = is_daily ? random.between(-4, 32) : random.between(-1, 1);
            const bool keeps_hour = (is_daily || is_nightly) && !is_relentless && to != 0;
            now += keeps_hour ? minutes_per_day + 30 * drift : length + stay;
            at = to;
        }
    }
    return flights;
}

/// One round of short hops, whose duties begin about the end of the night. It meets no airport twice, so that duties
/// of many legs do not make too many pairings to list. A hop that begins or ends a duty may have a twin.
std::vector<Flight> night_hops(Random& random, int legs) {
    const double layover_share = random.chance(0.25) ? 0 : 0.25;
    std::vector<Flight> flights;
    Minutes night = 3 * minutes_per_day;
    Minutes now = 0;
    bool reports = true;
    for (int at = 0; std::ssize(flights) < legs; ++at) {
        if (reports) now = (night += minutes_per_day) + 30 * random.between(-6, 12);
        const bool rests = random.chance(layover_share);
        const bool has_twin =
            layover_share > 0 && (reports || rests) && std::ssize(flights) + 2 < legs && random.chance(0.5);
        const int to = std::ssize(flights) + 1 == legs ? 0 : at + 1;
        const Minutes length = 10 * random.between(1, 3);
        const auto add = [&](Minutes departure) {
            flights.push_back({fmt::format("F{}", flights.size()), fmt::format("A{}", at), fmt::format("A{}", to),
                               departure, departure + length, ""});
        };
        add(now);
        if (has_twin) add(now + (reports ? -30 : 30) * random.between(1, 6));
        now += length + 10;
        reports = rests;
    }
    return flights;
}

/// For EASA's limits on sectors, which the duties of other instances are too short to meet.
Instance night_hop_instance(Random& random, int legs) {
    Instance instance = index_flights(night_hops(random, legs));
    instance.bases = {{instance.legs.front().origin}};
    instance.rules = {.min_connection = 10,
                      .max_duty_credit = 12 * hour,
                      .max_duty_legs = legs,
                      .max_duties = legs,
                      .max_pairing_span = legs * minutes_per_day,
                      .briefing = 30 * random.between(0, 1),
                      .debriefing = 30 * random.between(0, 1),
                      .regulation = Regulation::easa};
    instance.longitudes.resize(instance.airport_names.size());
    vary_pay(instance, random);
    return instance;
}

/// Two rounds through the same few stops at about the same times, so that crews meet with different pasts. The legs
/// are about as long as two pilots may fly.
std::vector<Flight> zone_hops(Random& random, int legs) {
    const int stops = (legs + 1) / 2;
    std::vector<Flight> flights;
    Minutes now = 3 * minutes_per_day + 30 * random.between(0, 48);
    for (int stop = 0; std::ssize(flights) < legs; ++stop) {
        for (int round = 0; round < 2 && std::ssize(flights) < legs; ++round) {
            // The rounds part at the first stop.
            const auto name = [&](int at) { return fmt::format("A{}", at == 1 ? stops + round : at % stops); };
            const Minutes departure = now + 30 * random.between(0, 8);
            flights.push_back({fmt::format("F{}", flights.size()), name(stop), name(stop + 1), departure,
                               departure + 30 * random.between(20, 25), ""});
        }
        now += hour * random.between(26, 54);
    }
    return flights;
}

}  // namespace

Instance random_airline_instance(std::uint64_t seed, int legs) {
    constexpr int most_night_hops = 11;
    Random random(scramble(seed) + 1);
    if (random.chance(0.08)) return night_hop_instance(random, std::min(legs, most_night_hops));
    Instance instance = random_extended_instance(seed, legs);
    place_airports(instance, random);
    augment_crews(instance, random);
    vary_pay(instance, random);
    vary_terms(instance.rules, random);
    if (random.chance(0.3)) form_families(instance, random);
    return instance;
}

Instance random_long_haul_instance(std::uint64_t seed, int legs) {
    Random random(scramble(seed) + 2);
    const Regulation regulation = either_law(random);
    // Acclimatisation matters only to two pilots under EASA.
    const bool hops_zones = regulation == Regulation::easa && random.chance(0.5);
    Instance instance = index_flights(hops_zones ? zone_hops(random, legs) : long_chains(random, legs));
    instance.bases = {{instance.legs.front().origin, random.chance(0.5) ? infinity : random.between(0, 300 * legs)}};
    instance.rules = {.min_rest = 30 * random.between(16, 21),
                      .max_duty_span = hour * random.between(14, 24),
                      .max_duty_credit = 24 * hour,
                      .max_duty_legs = random.between(1, 3),
                      .max_duties = random.between(4, 9),
                      .max_pairing_span = hour * random.between(120, 400),
                      .briefing = 30 * random.between(0, 2),
                      .debriefing = 30 * random.between(0, 1),
                      .regulation = regulation,
                      .fdp_margin = 30 * random.between(0, 1)};
    if (hops_zones) {
        instance.rules.max_duties = legs;
        instance.rules.max_pairing_span = instance.legs.back().arrival;
    }
    instance.costs.trip_rig = hops_zones ? 0 : 0.05 * random.between(0, 6);
    place_airports(instance, random);
    for (Leg& leg : instance.legs) {
        leg.pilots = random.chance(hops_zones ? 0.9 : 0.1) ? 2 : random.between(3, 4);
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
