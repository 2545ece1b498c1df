#include <fmt/format.h>

#include <algorithm>

#include "model/flight.hpp"
#include "rules/refusal.hpp"
#include "support/house_rules.hpp"
#include "support/truth.hpp"

namespace crewpair::truth {
namespace {

constexpr double share = 0.3;

void vary_legs(Instance& instance, Random& random) {
    std::vector<Minutes> offsets(instance.airport_names.size());
    for (Minutes& offset : offsets) offset = 60 * random.between(-8, 8);
    const bool has_fleets = random.chance(share);
    const bool has_foreign_legs = random.chance(share);
    if (has_fleets) instance.fleet_names = {"narrow", "wide"};
    for (Leg& leg : instance.legs) {
        // Keeps local times after 1970.
        leg.departure += 2 * minutes_per_day;
        leg.arrival += 2 * minutes_per_day;
        leg.departure_offset = static_cast<std::int16_t>(offsets[leg.origin]);
        leg.arrival_offset = static_cast<std::int16_t>(offsets[leg.destination]);
        if (has_fleets) leg.fleet = random.chance(0.4) ? 1 : 0;
        if (has_foreign_legs && random.chance(0.3))
            leg.cover = random.chance(0.5) ? Cover::optional : Cover::deadhead_only;
    }
}

std::vector<TimedRow> random_duty_table(Random& random) {
    std::vector<TimedRow> rows;
    for (Minutes from = 10 * random.between(0, 30); from < minutes_per_day; from += 10 * random.between(5, 50)) {
        std::vector<double> limits{10.0 * random.between(25, 90)};
        while (random.chance(0.6)) limits.push_back(std::max(60.0, limits.back() - 10 * random.between(0, 12)));
        rows.push_back({from, limits});
    }
    return rows;
}

void vary_rules(Instance& instance, Random& random) {
    auto& numbers = instance.rules.extra.numbers;
    if (random.chance(share)) instance.rules.briefing = 10 * random.between(1, 6);
    if (random.chance(share)) instance.rules.debriefing = 10 * random.between(1, 3);
    if (random.chance(share)) instance.rules.max_calendar_days = random.between(1, 3);
    if (random.chance(share)) numbers["max_landings"] = random.between(1, 3);
    if (random.chance(share)) numbers["max_pairing_landings"] = random.between(2, 5);
    if (random.chance(share)) instance.rules.max_rest = instance.rules.min_rest + 10 * random.between(0, 60);
    if (random.chance(share)) numbers["rest_per_duty"] = 0.1 * random.between(8, 30);
    if (random.chance(share)) {
        numbers["short_connection"] = 10 * random.between(4, 15);
        numbers["short_connection_penalty"] = random.between(10, 800);
    }
    if (random.chance(share)) instance.rules.extra.tables["max_duty_by_report"] = random_duty_table(random);
    if (!random.chance(share)) return;
    for (std::size_t airport = 0; airport < instance.airport_names.size(); ++airport) {
        instance.rules.extra.airports.push_back(
            {10 * random.between(0, 8), random.chance(0.25) ? infinity : random.between(0, 500)});
    }
}

void vary_bases(Instance& instance, Random& random) {
    if (random.chance(share)) {
        instance.costs.base_penalty_steps = random.between(2, 3);
        instance.costs.base_step_hours = random.between(1, 3);
    }
    if (random.chance(share)) {
        // Some so high that deadheading a leg earns more than it costs.
        instance.costs.base_shortfall_per_hour = random.between(30, random.chance(0.5) ? 600 : 6000);
        for (Base& base : instance.bases)
            base.credit_minimum = std::min(base.credit_limit, 1.0 * random.between(1, 900));
    }
    if (!random.chance(share)) return;
    instance.costs.crew_excess = random.between(100, 3000);
    instance.availability = {.first_day = 2, .days = 2, .crews = {}};
    for (int row = 0; row < 2 * instance.base_count(); ++row)
        instance.availability.crews.push_back(random.chance(0.2) ? infinity : random.between(0, 2));
}

}  // namespace

Instance random_extended_instance(std::uint64_t seed, int legs) {
    Instance instance = random_instance(seed, legs);
    Random random(~seed);
    vary_legs(instance, random);
    instance.clocks = clocks_shown_by_legs(instance);
    vary_rules(instance, random);
    vary_bases(instance, random);
    return instance;
}

void add_random_transfers(Instance& instance, Random& random) {
    const auto airports = static_cast<AirportId>(instance.airport_names.size());
    for (AirportId from = 0; from < airports; ++from) {
        for (AirportId to = 0; to < airports; ++to) {
            if (from != to && random.chance(0.25))
                instance.transfers.push_back({from, to, 10 * random.between(0, 15), 10.0 * random.between(0, 30)});
        }
    }
}

Instance random_house_instance(std::uint64_t seed, int legs, std::string* rules) {
    Random random(scramble(seed));
    const bool has_transfers = random.chance(0.25);
    // Roads multiply the chains of legs that brute force must list.
    constexpr int most_legs_with_transfers = 11;
    Instance instance =
        random_instance_of_any_kind(seed, has_transfers ? std::min(legs, most_legs_with_transfers) : legs);
    if (has_transfers) add_random_transfers(instance, random);
    if (has_transfers && random.chance(0.4)) return instance;
    while (true) {
        const std::string text = add_random_house_rules(instance, random);
        if (rules != nullptr) *rules = text;
        try {
            require_priceable_rules(instance);
            return instance;
        } catch (const RuleRefusal&) {
            continue;
        }
    }
}

Instance random_case(std::uint64_t seed, int legs, std::string* rules) {
    return seed / 6 % 2 == 0 ? random_instance_of_any_kind(seed, legs) : random_house_instance(seed, legs, rules);
}

Instance random_long_case(std::uint64_t seed, int legs, PlanTerms terms) {
    constexpr int legs_per_day = 9;
    Random random(scramble(seed) + 3);
    std::vector<Flight> flights;
    for (int day = 0; std::ssize(flights) < legs; ++day) {
        const Instance sample = random_instance(random.next(), legs_per_day);
        for (const Leg& leg : sample.legs) {
            flights.push_back({fmt::format("F{}", flights.size()), sample.airport_names[leg.origin],
                               sample.airport_names[leg.destination], leg.departure + day * minutes_per_day,
                               leg.arrival + day * minutes_per_day, ""});
        }
    }
    Instance instance = index_flights(flights);
    const Instance model = random_instance(seed, legs_per_day);
    instance.rules = model.rules;
    instance.rules.max_duty_legs = random.between(2, 3);
    instance.rules.max_duties = random.between(2, 3);
    instance.rules.max_pairing_span = random.between(1500, 2600);
    instance.costs = model.costs;
    instance.costs.base_shortfall_per_hour = random.between(30, 600);
    instance.costs.crew_excess = random.between(100, 3000);
    for (const AirportId airport : {0, 1}) {
        const double limit = random.between(30, 100) * legs;
        instance.bases.push_back(
            {airport, limit, terms.base_minimums ? limit * (0.5 + 0.5 * random.unit()) : -infinity});
    }
    if (!terms.daily_crews) return instance;
    instance.availability = {.first_day = 0, .days = instance.legs.back().local_day() + 1, .crews = {}};
    for (int row = 0; row < 2 * instance.availability.days; ++row)
        instance.availability.crews.push_back(random.between(1, 3));
    return instance;
}

}  // namespace crewpair::truth
