#include "support/truth.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include "checker/checker.hpp"
#include "model/flight.hpp"

namespace crewpair::truth {
namespace {

void randomise_rules(Instance& instance, Random& random) {
    const auto sometimes_zero = [&](int least, int most) {
        return random.chance(0.15) ? 0 : random.between(least, most);
    };
    instance.rules = {.min_connection = sometimes_zero(10, 60),
                      .min_rest = random.between(120, 600),
                      .max_duty_span = random.between(300, 900),
                      .max_duty_credit = 0.5 * random.between(400, 1100),
                      .max_duty_legs = random.between(1, 5),
                      .max_duties = random.between(1, 4),
                      .max_pairing_span = random.between(900, 4500)};
    instance.costs = {.pay_per_hour = 1.0 * sometimes_zero(60, 240),
                      .min_duty_credit = 1.0 * sometimes_zero(60, 300),
                      .trip_rig = 0.01 * sometimes_zero(10, 60),
                      .per_diem_per_hour = 1.0 * sometimes_zero(1, 10),
                      .hotel = 1.0 * sometimes_zero(50, 300),
                      .deadhead = 1.0 * sometimes_zero(20, 400),
                      .aircraft_change = random.chance(0.5) ? 0.0 : random.between(20, 200),
                      .uncovered = random.chance(0.25) ? random.between(300, 2000) : 20000.0,
                      .base_excess_per_hour = 1.0 * sometimes_zero(30, 400)};
}

bool is_within_reach(const Instance& instance, const Pairing& so_far, AirportId at, const Leg& leg) {
    const Leg& first = so_far.steps.empty() ? leg : instance.legs[so_far.steps.front().leg()];
    return (leg.origin == at || instance.transfer(at, leg.origin) != nullptr) &&
           leg.arrival - first.departure <= instance.largest(&Rules::max_pairing_span);
}

/// Of a verdict on one pairing.
std::vector<QuotaUse> quotas_by_checker(const Instance& instance, const Verdict& verdict) {
    std::vector<QuotaUse> uses;
    int quota = 0;
    const auto add = [&](double amount) {
        if (amount > 0) uses.push_back({quota, amount});
        ++quota;
    };
    for (const int duties : verdict.duties) add(duties);
    for (const TripLengthLimit& limit : instance.mix) add(verdict.pairings_by_days.contains(limit.days) ? 1 : 0);
    for (const double sum : verdict.plan_sums) add(sum);
    return uses;
}

}  // namespace

Instance random_instance(std::uint64_t seed, int legs) {
    Random random(seed);
    const int airports = random.between(2, 4);
    std::vector<Flight> flights;
    for (int aircraft = 0; static_cast<int>(flights.size()) < legs; ++aircraft) {
        int at = random.between(0, 1);
        // A coarse clock makes ties, which is where inclusive limits go wrong.
        Minutes now = 10 * random.between(0, 100);
        for (int hops = random.between(3, 8); hops > 0 && static_cast<int>(flights.size()) < legs; --hops) {
            const int to = (at + random.between(1, airports - 1)) % airports;
            const Minutes arrival = now + (random.chance(0.7) ? 10 * random.between(4, 20) : random.between(35, 260));
            flights.push_back({fmt::format("F{}", flights.size()), fmt::format("A{}", at), fmt::format("A{}", to), now,
                               arrival, random.chance(0.15) ? "" : fmt::format("T{}", aircraft)});
            now = arrival + 10 * (random.chance(0.7) ? random.between(2, 15) : random.between(20, 120));
            at = to;
        }
    }
    Instance instance = index_flights(flights);
    for (AirportId airport = random.between(0, 1); airport >= 0; --airport) {
        instance.bases.push_back({airport, random.chance(0.3) ? infinity : random.between(0, 100 * legs)});
    }
    randomise_rules(instance, random);
    return instance;
}

Duals random_duals(const Instance& instance, Random& random) {
    Duals duals;
    const int spread = random.chance(0.2) ? 3000 : 500;
    for (const Leg& leg : instance.legs) {
        duals.legs.push_back(instance.costs.pay_per_hour * leg.duration() / 60 + random.between(-200, spread) +
                             random.unit());
    }
    for (BaseId base = 0; base < instance.base_count(); ++base)
        duals.bases.push_back(random.chance(0.5) ? 0 : random.unit());
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        if (instance.bases[base].credit_minimum > 0) duals.bases[base] -= (random.chance(0.5) ? 3 : 20) * random.unit();
    }
    for (int quota = 0; quota < instance.quota_count(); ++quota)
        duals.quotas.push_back(random.chance(0.5)
                                   ? 0
                                   : random.between(1, 600) / std::max(1.0, quota < instance.first_plan_limit()
                                                                                ? 1
                                                                                : instance.quota_limit(quota)));
    return duals;
}

std::vector<Column> all_pairings(const Instance& instance, std::set<std::string>* barring) {
    const Checker checker(instance);
    std::vector<Column> found;
    Pairing pairing;

    // No other fault is mended by a further leg, once an operated one has settled whose rules apply.
    const auto may_be_mended = [&](const Violation& fault) {
        const AirportId ends_at = instance.legs[pairing.steps.back().leg()].destination;
        const bool counts_road_home = instance.transfer(ends_at, instance.bases[pairing.base].airport) != nullptr;
        return fault.rule == "base_to_base" || (counts_road_home && fault.rule.starts_with("easa_")) ||
               std::ranges::count(instance.house.rules, fault.rule, &HouseRule::name) > 0;
    };
    const std::function<void(AirportId, Minutes)> extend = [&](AirportId at, Minutes ready) {
        for (LegId id = 0; id < instance.leg_count(); ++id) {
            const Leg& leg = instance.legs[id];
            if (leg.departure < ready || !is_within_reach(instance, pairing, at, leg)) continue;
            for (const Step step : {Step::operate(id), Step::deadhead(id)}) {
                pairing.steps.push_back(step);
                Verdict verdict;
                checker.judge("", pairing, verdict);
                auto& faults = verdict.violations;
                const bool operates = verdict.deadheads < static_cast<int>(pairing.steps.size());
                if (faults.empty() && operates) {
                    found.push_back({pairing, verdict.cost.total(), verdict.base_credit[pairing.base],
                                     quotas_by_checker(instance, verdict)});
                }
                if (barring != nullptr && faults.size() == 1) barring->insert(faults.front().rule);
                std::erase_if(faults, may_be_mended);
                if (faults.empty() || (!operates && !instance.family_rules.empty()))
                    extend(leg.destination, leg.arrival);
                if (barring != nullptr && faults.size() == 1) barring->insert(faults.front().rule);
                pairing.steps.pop_back();
            }
        }
    };
    for (; pairing.base < instance.base_count(); ++pairing.base) extend(instance.bases[pairing.base].airport, 0);
    return found;
}

}  // namespace crewpair::truth
