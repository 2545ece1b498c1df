#include "model/examination.hpp"

#include <algorithm>
#include <cmath>

#include "model/far117_examination.hpp"
#include "model/written_plan.hpp"

namespace crewpair {
namespace {

constexpr std::string_view duty_table_name = "max_duty_by_report";

void check_route(const Itinerary& trip, ViolationLog& log) {
    const Rules& rules = trip.rules();
    const auto steps = trip.steps();
    log.require_airport("base_to_base", trip.home(), trip.leg(steps.front()).origin, steps.front());
    log.require_airport("base_to_base", trip.home(), trip.leg(steps.back()).destination, steps.back());
    for (std::size_t i = 1; i < steps.size(); ++i) {
        const AirportId origin = trip.leg(steps[i]).origin;
        log.require_airport("continuity", trip.leg(steps[i - 1]).destination, origin, steps[i]);
        const Minutes wait = trip.gap(steps[i - 1], steps[i]);
        log.require_at_least("min_connection", rules.connection_at(origin), wait, steps[i]);
        if (!rules.is_layover(wait)) {
            log.require_at_most("max_connection", rules.max_connection, wait, steps[i]);
            if (rules.min_change_connection > 0 && trip.changes_aircraft(steps[i - 1], steps[i]))
                log.require_at_least("min_change_connection", rules.min_change_connection, wait, steps[i]);
        } else if (origin == trip.home() || trip.instance().hotel_at(rules, origin) == infinity) {
            log.report(origin == trip.home() ? "rest_at_base" : "no_layovers", rules.min_rest + rules.briefings() - 1,
                       wait, steps[i]);
        }
    }
}

void check_roles(const Itinerary& trip, ViolationLog& log) {
    const Instance& instance = trip.instance();
    std::optional<Step> first;
    for (const Step step : trip.steps()) {
        if (!step.operated()) continue;
        if (trip.leg(step).cover == Cover::ride_only) log.report("deadhead_only", "deadhead", "operate", step);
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
        log.require_at_most("max_landings", rules.extra.number("max_landings", infinity), Itinerary::landings(duty),
                            duty.back());
    }
    const Step last = trip.steps().back();
    log.require_at_most("max_duties", rules.max_duties, static_cast<double>(trip.duties().size()), last);
    log.require_at_most("max_pairing_span", rules.max_pairing_span, trip.span(trip.steps()), last);
    log.require_at_most("max_pairing_landings", rules.extra.number("max_pairing_landings", infinity),
                        Itinerary::landings(trip.steps()), last);
}

void check_rests(const Itinerary& trip, ViolationLog& log) {
    const auto& duties = trip.duties();
    const double factor = trip.rules().extra.number("rest_per_duty", 0);
    for (std::size_t i = 1; i < duties.size(); ++i) {
        log.require_at_most("max_rest", trip.rules().max_rest, trip.rest_before(i), duties[i].front());
        const double needed = std::ceil(factor * trip.span(duties[i - 1]) - ViolationLog::tolerance);
        log.require_at_least("rest_per_duty", needed, trip.rest_before(i), duties[i].front());
    }
}

std::span<const TimedRow> duty_table_of(const Rules& rules) {
    const auto table = rules.extra.tables.find(duty_table_name);
    return table == rules.extra.tables.end() ? std::span<const TimedRow>() : table->second;
}

void check_duty_table(const Itinerary& trip, ViolationLog& log) {
    const auto table = duty_table_of(trip.rules());
    if (table.empty()) return;
    for (const auto duty : trip.duties()) {
        const Minutes time_of_day =
            AirportClock{trip.leg(duty.front()).departure_offset}.time_of_day(trip.report(duty));
        const TimedRow* row = &table.back();
        for (const TimedRow& other : table) row = other.from <= time_of_day ? &other : row;
        const double limit = row->values[std::min(duty.size(), row->values.size()) - 1];
        log.require_at_most(duty_table_name, limit, trip.span(duty), duty.back());
    }
}

}  // namespace

void examine(const Itinerary& trip, ViolationLog& log) {
    check_route(trip, log);
    check_roles(trip, log);
    check_sizes(trip, log);
    check_rests(trip, log);
    check_duty_table(trip, log);
    log.require_at_most("max_calendar_days", trip.rules().max_calendar_days, trip.calendar_days(), trip.steps().back());
    if (trip.rules().regulation == Regulation::far117) examine_far117(trip, log);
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
    if (trip.rules().regulation == Regulation::far117) examine_far117_at_best_hour(trip, log);
    return broken.empty() ? std::nullopt : std::optional(broken.front().rule);
}

std::optional<std::string> rule_barring_lone_duty(const Instance& instance, LegId leg) {
    std::vector<Violation> broken;
    ViolationLog log(instance, "", broken);
    std::ptrdiff_t crews = 0;
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        if (!instance.flies(base, instance.family_of(leg))) continue;
        ++crews;
        const Pairing alone{base, {Step::operate(leg)}};
        examine(Itinerary(instance, alone), log);
    }
    std::erase_if(broken, [](const Violation& violation) { return violation.rule == "base_to_base"; });
    for (const Violation& violation : broken) {
        const auto is_same = [&](const Violation& other) { return other.rule == violation.rule; };
        if (std::count_if(broken.begin(), broken.end(), is_same) == crews) return violation.rule;
    }
    return std::nullopt;
}

}  // namespace crewpair
