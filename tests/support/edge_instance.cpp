#include <fmt/format.h>

#include <array>

#include "support/house_rules.hpp"
#include "support/truth.hpp"

namespace crewpair::truth {
namespace {

template <class Change>
void change_all_rules(Instance& instance, const Change& change) {
    change(instance.rules);
    for (auto& [family, own] : instance.family_rules) change(own);
}

/// Changes the clocks of an airport in the briefing or the debriefing of a leg, forwards or back. Returns a rule that
/// tells the time of that report or release from what the leg's own offset would make it.
std::string change_clocks_in_a_briefing(Instance& instance, Random& random) {
    const Minutes length = 10 * random.between(2, 9);
    const bool at_report = random.chance(0.5);
    change_all_rules(instance, [&](Rules& rules) { (at_report ? rules.briefing : rules.debriefing) = length; });
    const Leg& chosen = instance.legs[random.between(0, instance.leg_count() - 1)];
    const Minutes event = at_report ? chosen.departure - length : chosen.arrival + length;
    AirportClock& clock = instance.clocks[at_report ? chosen.origin : chosen.destination];
    clock.changes.clear();
    clock.set_offset((at_report ? event : chosen.arrival) + random.between(1, length),
                     clock.first_offset + (random.chance(0.5) ? minutes_per_hour : -minutes_per_hour));
    for (Leg& leg : instance.legs) {
        leg.departure_offset = static_cast<std::int16_t>(instance.clocks[leg.origin].offset_at(leg.departure));
        leg.arrival_offset = static_cast<std::int16_t>(instance.clocks[leg.destination].offset_at(leg.arrival));
    }
    const AirportClock of_the_leg{at_report ? chosen.departure_offset : chosen.arrival_offset};
    const Minutes barred = (random.chance(0.5) ? clock : of_the_leg).time_of_day(event);
    if (at_report && barred > 0 && barred + 1 < minutes_per_day && random.chance(0.3)) {
        const std::vector<TimedRow> table{{barred, {1}}, {barred + 1, {minutes_per_day}}};
        change_all_rules(instance, [&](Rules& rules) { rules.extra.tables["max_duty_by_report"] = table; });
        return "";
    }
    const std::string test = fmt::format("{} == {:02}:{:02}", at_report ? "report" : "release",
                                         barred / minutes_per_hour, barred % minutes_per_hour);
    return fmt::format("[rule clock]\neach = {}\n{}\n", random.chance(0.7) ? "duty" : "pairing",
                       random.chance(0.7) ? "forbid = " + test : fmt::format("when = {}\nprice = 700", test));
}

void draw_extreme_costs(Costs& costs, Random& random) {
    constexpr std::array amounts{0.0, 0.0, 0.01, 1.0, 1e4, 1e6, 1e8, 1e9};
    for (Cost* cost : {&costs.pay_per_hour, &costs.per_diem_per_hour, &costs.hotel, &costs.deadhead,
                       &costs.aircraft_change, &costs.uncovered, &costs.base_excess_per_hour,
                       &costs.base_shortfall_per_hour, &costs.crew_excess, &costs.pairing_excess}) {
        if (random.chance(cost == &costs.uncovered ? 0.7 : 0.3)) *cost = amounts[random.between(0, amounts.size() - 1)];
    }
}

}  // namespace

Instance random_edge_case(std::uint64_t seed, int legs) {
    Random random(scramble(seed) + 4);
    Instance instance = random_instance_of_any_kind(random.next(), legs);
    if (instance.rules.regulation != Regulation::none && random.chance(0.5)) {
        add_random_transfers(instance, random);
        const double local = 20 * random.between(0, 3);
        change_all_rules(instance, [&](Rules& rules) { rules.extra.numbers["max_local_transfer"] = local; });
    }
    std::string rules = random.chance(0.5) ? change_clocks_in_a_briefing(instance, random) : "";
    if (random.chance(0.3)) rules += "[rule no_deadheads]\neach = leg\nrequire = operated\n";
    if (!rules.empty()) set_house_rules(instance, rules);
    if (random.chance(0.4)) draw_extreme_costs(instance.costs, random);
    return instance;
}

}  // namespace crewpair::truth
