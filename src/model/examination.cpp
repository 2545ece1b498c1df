#include "model/examination.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace crewpair {

Examination::Examination(const Instance& instance, const std::string& name, const Pairing& pairing, Verdict& verdict)
    : instance_(instance), name_(name), base_(pairing.base), steps_(pairing.steps), verdict_(verdict) {
    std::size_t first = 0;
    for (std::size_t next = 1; next <= steps_.size(); ++next) {
        if (next == steps_.size() || instance.rules.is_layover(gap(steps_[next - 1], steps_[next]))) {
            duties_.push_back(steps_.subspan(first, next - first));
            first = next;
        }
    }
}

void Examination::run() {
    check_route();
    check_roles();
    check_limits();
    check_extra_rules();
    add_costs();
    add_workload();
}

void Examination::check_route() {
    const AirportId home = instance_.bases[base_].airport;
    const Rules& rules = instance_.rules;
    require_airport("base_to_base", home, leg(steps_.front()).origin, steps_.front());
    require_airport("base_to_base", home, leg(steps_.back()).destination, steps_.back());
    for (std::size_t i = 1; i < steps_.size(); ++i) {
        const AirportId origin = leg(steps_[i]).origin;
        require_airport("continuity", leg(steps_[i - 1]).destination, origin, steps_[i]);
        const Minutes wait = gap(steps_[i - 1], steps_[i]);
        if (wait < instance_.rules.connection_at(origin))
            report("min_connection", instance_.rules.connection_at(origin), wait, steps_[i]);
        if (rules.is_layover(wait) && (origin == home || instance_.hotel_at(instance_.rules, origin) == infinity)) {
            report(origin == home ? "rest_at_base" : "no_layovers", rules.min_rest + rules.briefings() - 1, wait,
                   steps_[i]);
        }
    }
}

void Examination::check_roles() {
    const Leg* first_operated = nullptr;
    for (const Step step : steps_) {
        if (!step.operated()) continue;
        if (leg(step).cover == Cover::ride_only) report("deadhead_only", "deadhead", "operate", step);
        if (first_operated == nullptr) first_operated = &leg(step);
        if (instance_.rules.one_fleet != 0 && leg(step).fleet != first_operated->fleet) {
            report("one_fleet", instance_.fleet_names[first_operated->fleet], instance_.fleet_names[leg(step).fleet],
                   step);
        }
    }
}

void Examination::check_limits() {
    const Rules& rules = instance_.rules;
    for (const Steps duty : duties_) {
        require_at_most("max_duty_span", rules.max_duty_span, span(duty), duty.back());
        require_at_most("max_duty_credit", rules.max_duty_credit, credit(duty), duty.back());
        require_at_most("max_duty_legs", rules.max_duty_legs, static_cast<double>(duty.size()), duty.back());
    }
    require_at_most("max_duties", rules.max_duties, static_cast<double>(duties_.size()), steps_.back());
    require_at_most("max_pairing_span", rules.max_pairing_span, span(steps_), steps_.back());
}

void Examination::check_extra_rules() {
    const ExtraRules& extra = instance_.rules.extra;
    const auto require_key = [&](const char* key, double actual, Step at) {
        require_at_most(key, extra.number(key, infinity), actual, at);
    };
    const auto local_report = [&](Steps steps) {
        return leg(steps.front()).departure + leg(steps.front()).departure_offset - instance_.rules.briefing;
    };
    const auto table = extra.tables.find("max_duty_by_report");
    for (std::size_t i = 0; i < duties_.size(); ++i) {
        const Steps duty = duties_[i];
        require_key("max_landings", landings(duty), duty.back());
        if (table != extra.tables.end()) {
            const Minutes time_of_day = (local_report(duty) + 2 * minutes_per_day) % minutes_per_day;
            const TimedRow* row = &table->second.back();
            for (const TimedRow& other : table->second) row = other.from <= time_of_day ? &other : row;
            const double limit = row->values[std::min(duty.size(), row->values.size()) - 1];
            require_at_most("max_duty_by_report", limit, span(duty), duty.back());
        }
        if (i == 0) continue;
        const Minutes rest = gap(duties_[i - 1].back(), duty.front()) - instance_.rules.briefings();
        require_at_most("max_rest", instance_.rules.max_rest, rest, duty.front());
        const double needed = extra.number("rest_per_duty", 0) * span(duties_[i - 1]);
        if (rest < needed) report("rest_per_duty", needed, rest, duty.front());
    }
    require_key("max_pairing_landings", landings(steps_), steps_.back());
    // A release at midnight sharp touches no further day.
    const Minutes since_midnight = (local_report(steps_) + 2 * minutes_per_day) % minutes_per_day + span(steps_);
    const int days = (since_midnight + minutes_per_day - 1) / minutes_per_day;
    require_at_most("max_calendar_days", instance_.rules.max_calendar_days, days, steps_.back());
}

void Examination::add_costs() {
    const Costs& rates = instance_.costs;
    CostBreakdown& cost = verdict_.cost;
    double duty_pay = 0;
    for (const Steps& duty : duties_) {
        duty_pay += std::max(rates.min_duty_credit, credit(duty));
        cost.aircraft_changes += rates.aircraft_change * aircraft_changes(duty);
        for (std::size_t i = 1; i < duty.size(); ++i) {
            if (gap(duty[i - 1], duty[i]) >= instance_.rules.extra.number("short_connection", 0)) continue;
            cost.short_connections += instance_.rules.extra.number("short_connection_penalty", 0);
        }
        const Cost hotel = instance_.hotel_at(instance_.rules, leg(duty.back()).destination);
        if (&duty != &duties_.back()) cost.hotels += hotel == infinity ? rates.hotel : hotel;
    }
    cost.pay += rates.pay_per_hour * std::max(rates.trip_rig * span(steps_), duty_pay) / minutes_per_hour;
    cost.per_diem += rates.per_diem_per_hour * span(steps_) / minutes_per_hour;
    cost.deadheads += rates.deadhead * (static_cast<int>(steps_.size()) - landings(steps_));
}

void Examination::add_workload() {
    verdict_.deadheads += static_cast<int>(steps_.size()) - landings(steps_);
    verdict_.base_credit[base_] += credit(steps_);
    if (landings(steps_) == 0) verdict_.idle_credit[base_] += credit(steps_);
    for (const Steps duty : duties_) {
        const int row = instance_.availability.row_of(base_, leg(duty.front()));
        if (row >= 0) ++verdict_.duties[row];
    }
}

Minutes Examination::span(Steps steps) const {
    return leg(steps.back()).arrival - leg(steps.front()).departure + instance_.rules.briefings();
}

double Examination::credit(Steps steps) const {
    double sum = 0;
    for (const Step step : steps) sum += leg(step).duration() * (step.operated() ? 1.0 : 0.5);
    return sum;
}

int Examination::landings(Steps steps) {
    return static_cast<int>(std::count_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); }));
}

int Examination::aircraft_changes(Steps duty) const {
    int changes = 0;
    for (std::size_t i = 1; i < duty.size(); ++i) {
        const TailId before = leg(duty[i - 1]).tail;
        const TailId after = leg(duty[i]).tail;
        const bool known = before != unknown_tail && after != unknown_tail;
        if (duty[i - 1].operated() && duty[i].operated() && known && before != after) ++changes;
    }
    return changes;
}

void Examination::report(const char* rule, std::string limit, std::string actual, Step at) {
    verdict_.violations.push_back({name_, rule, std::move(limit), std::move(actual), instance_.leg_names[at.leg()]});
}

void Examination::report(const char* rule, double limit, double actual, Step at) {
    report(rule, fmt::format("{}", limit), fmt::format("{}", actual), at);
}

void Examination::require_at_most(const char* rule, double limit, double actual, Step at) {
    if (actual > limit) report(rule, limit, actual, at);
}

void Examination::require_airport(const char* rule, AirportId wanted, AirportId actual, Step at) {
    if (actual != wanted) report(rule, instance_.airport_names[wanted], instance_.airport_names[actual], at);
}

}  // namespace crewpair
