#include "checker/examination.hpp"

#include <algorithm>

#include "checker/house_examination.hpp"
#include "checker/law_examination.hpp"
#include "model/keyed_rules.hpp"
#include "model/written_plan.hpp"

namespace crewpair {
namespace {

constexpr std::string_view transfer_rule = "ground_transfer";

void check_gap(const Itinerary& trip, Step before, Step after, ViolationLog& log) {
    const Instance& instance = trip.instance();
    const Rules& rules = trip.rules();
    const AirportId origin = trip.leg(after).origin;
    const GroundTransfer* road = instance.transfer(trip.leg(before).destination, origin);
    if (road == nullptr) log.require_airport("continuity", trip.leg(before).destination, origin, after);
    const Minutes wait = trip.gap(before, after);
    const auto require_time = [&](std::string_view rule, Minutes least) {
        log.require_at_least(rule, least, wait, after);
        if (road != nullptr && wait >= least) log.require_at_least(transfer_rule, least + road->minutes, wait, after);
    };
    require_time("min_connection", rules.connection_at(origin));
    if (!rules.is_layover(wait)) {
        log.require_at_most("max_connection", rules.max_connection, wait, after);
        if (rules.min_change_connection > 0 && trip.changes_aircraft(before, after))
            require_time("min_change_connection", rules.min_change_connection);
        return;
    }
    // Only a ground transfer can leave a layover less than the least rest.
    log.require_at_least(road == nullptr ? "min_rest" : transfer_rule, rules.min_rest,
                         instance.rest_between(rules, trip.leg(before), trip.leg(after)), after);
    const AirportId hotel = road == nullptr ? origin : road->from;
    const bool is_at_base = origin == trip.home() || hotel == trip.home();
    if (is_at_base || instance.hotel_at(rules, hotel) == infinity)
        log.report(is_at_base ? "rest_at_base" : "no_layovers", rules.min_rest + rules.briefings() - 1, wait, after);
}

void check_route(const Itinerary& trip, ViolationLog& log) {
    const auto steps = trip.steps();
    const AirportId start = trip.leg(steps.front()).origin;
    const AirportId end = trip.leg(steps.back()).destination;
    if (trip.instance().transfer(trip.home(), start) == nullptr)
        log.require_airport("base_to_base", trip.home(), start, steps.front());
    if (trip.instance().transfer(end, trip.home()) == nullptr)
        log.require_airport("base_to_base", trip.home(), end, steps.back());
    for (std::size_t i = 1; i < steps.size(); ++i) check_gap(trip, steps[i - 1], steps[i], log);
}

void check_roles(const Itinerary& trip, ViolationLog& log) {
    const Instance& instance = trip.instance();
    std::optional<Step> first;
    for (const Step step : trip.steps()) {
        if (!step.operated()) continue;
        if (trip.leg(step).cover == Cover::deadhead_only) log.report("deadhead_only", "deadhead", "operate", step);
        if (!first) first = step;
        if (instance.family_of(step.leg()) != trip.family()) {
            log.report("one_fleet", instance.fleet_names[trip.leg(*first).fleet],
                       instance.fleet_names[trip.leg(step).fleet], step);
        }
    }
    if (first && trip.family() != any_fleet && !instance.flies(trip.base(), trip.family())) {
        log.report("base_fleet", "a fleet of " + instance.base_name(trip.base()), family_name(instance, trip.family()),
                   *first);
    }
}

/// The limits that go by no clock.
void check_sizes(const Itinerary& trip, ViolationLog& log) {
    const Rules& rules = trip.rules();
    for (const auto duty : trip.duties()) {
        log.require_at_most("max_duty_span", rules.max_duty_span, trip.span(duty), duty.back());
        log.require_at_most("max_duty_credit", rules.max_duty_credit, trip.credit(duty), duty.back());
        log.require_at_most("max_duty_legs", rules.max_duty_legs, static_cast<double>(duty.size()), duty.back());
    }
    const Step last = trip.steps().back();
    log.require_at_most("max_duties", rules.max_duties, static_cast<double>(trip.duties().size()), last);
    log.require_at_most("max_pairing_span", rules.max_pairing_span, trip.span(trip.steps()), last);
}

void check_rests(const Itinerary& trip, ViolationLog& log) {
    const auto& duties = trip.duties();
    for (std::size_t i = 1; i < duties.size(); ++i)
        log.require_at_most("max_rest", trip.rules().max_rest, trip.rest_before(i), duties[i].front());
}

std::span<const TimedRow> duty_table_of(const Rules& rules) {
    const auto table = rules.extra.tables.find(duty_table_name);
    return table == rules.extra.tables.end() ? std::span<const TimedRow>() : table->second;
}

/// A rule on legs reads nothing but the leg and the base, so no duty around the leg can mend it.
std::optional<std::string> leg_rule_barring_all_bases(const Instance& instance, LegId leg) {
    for (const HouseRule& rule : instance.house.rules) {
        if (rule.unit != Unit::leg) continue;
        std::vector<Violation> broken;
        ViolationLog log(instance, "", broken);
        for (BaseId base = 0; base < instance.base_count(); ++base) {
            const Pairing alone{base, {Step::operate(leg)}};
            examine_house_rules(Itinerary(instance, alone), std::span(&rule, 1), log);
        }
        if (broken.size() == instance.bases.size()) return rule.name;
    }
    return std::nullopt;
}

}  // namespace

void examine(const Itinerary& trip, std::span<const HouseRule> house_rules, ViolationLog& log) {
    check_route(trip, log);
    check_roles(trip, log);
    check_sizes(trip, log);
    check_rests(trip, log);
    examine_house_rules(trip, house_rules, log);
    log.require_at_most("max_calendar_days", trip.rules().max_calendar_days, trip.calendar_days(), trip.steps().back());
    examine_under_law(trip, log);
}

std::optional<std::string> rule_barring_any_duty(const Instance& instance, LegId leg) {
    const Pairing alone{0, {Step::operate(leg)}};
    const Itinerary trip(instance, alone);
    std::vector<Violation> broken;
    ViolationLog log(instance, "", broken);
    check_sizes(trip, log);
    double longest = 0;
    for (const TimedRow& row : duty_table_of(trip.rules())) longest = std::max(longest, row.values.front());
    if (longest > 0) log.require_at_most(duty_table_name, longest, trip.span(trip.steps()), alone.steps.front());
    examine_under_law_at_best_hour(trip, log);
    return broken.empty() ? leg_rule_barring_all_bases(instance, leg) : std::optional(broken.front().rule);
}

std::optional<std::string> rule_barring_lone_duty(const Instance& instance, LegId leg) {
    std::vector<Violation> broken;
    ViolationLog log(instance, "", broken);
    auto house_rules = house_rules_under(instance.rules_of(instance.family_of(leg)), instance.house);
    // The duty is no whole pairing.
    std::erase_if(house_rules, [](const HouseRule& rule) { return rule.unit == Unit::pairing; });
    std::ptrdiff_t crews = 0;
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        if (!instance.flies(base, instance.family_of(leg))) continue;
        ++crews;
        const Pairing alone{base, {Step::operate(leg)}};
        examine(Itinerary(instance, alone), house_rules, log);
    }
    std::erase_if(broken, [](const Violation& violation) { return violation.rule == "base_to_base"; });
    for (const Violation& violation : broken) {
        const auto is_same = [&](const Violation& other) { return other.rule == violation.rule; };
        if (std::count_if(broken.begin(), broken.end(), is_same) == crews) return violation.rule;
    }
    return std::nullopt;
}

}  // namespace crewpair
