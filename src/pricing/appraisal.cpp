#include "pricing/appraisal.hpp"

#include <algorithm>
#include <stdexcept>

#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

bool may_operate_all(const Instance& instance, const Pairing& pairing) {
    const Leg* first = nullptr;
    for (const Step step : pairing.steps) {
        const Leg& leg = instance.legs[step.leg()];
        if (!step.operated()) continue;
        if (first == nullptr) first = &leg;
        if (leg.cover == Cover::ride_only || (leg.fleet != first->fleet && instance.separates_fleets())) return false;
    }
    return true;
}

Cost extra_fees(const Instance& instance, const Pairing& pairing) {
    Cost fees = instance.commitments.price_of(pairing);
    const RuleBook book(instance);
    if (book.empty()) return fees;
    Trip trip;
    for (const Step step : pairing.steps) fees += book.take(trip, step);
    return fees;
}

}  // namespace

std::optional<Column> appraise(const Instance& instance, Pairing pairing) {
    const Rules& rules = instance.rules;
    const Costs& costs = instance.costs;
    const Minutes start = instance.legs[pairing.steps.front().leg()].departure;
    Minutes duty_start = start;
    int duties = 1;
    int duty_legs = 0;
    double duty_credit = 0;
    double credit = 0;
    double paid = 0;
    Cost fees = extra_fees(instance, pairing);
    const Leg* previous = nullptr;
    bool previous_operated = false;
    for (const Step step : pairing.steps) {
        const Leg& leg = instance.legs[step.leg()];
        const Minutes gap = previous == nullptr ? 0 : leg.departure - previous->arrival;
        if (previous != nullptr && gap < instance.rules.connection_at(leg.origin)) return std::nullopt;
        if (previous != nullptr && rules.is_layover(gap)) {
            if (leg.origin == instance.bases[pairing.base].airport) return std::nullopt;
            paid += std::max(costs.min_duty_credit, duty_credit);
            fees += instance.hotel_at(instance.rules, leg.origin);
            ++duties;
            duty_start = leg.departure;
            duty_legs = 0;
            duty_credit = 0;
        } else if (previous_operated && step.operated() && changes_aircraft(*previous, leg)) {
            fees += costs.aircraft_change;
        }
        if (!step.operated()) fees += costs.deadhead;
        duty_credit += 0.5 * half_minutes(leg, step);
        credit += 0.5 * half_minutes(leg, step);
        if (++duty_legs > rules.max_duty_legs || duty_credit > rules.max_duty_credit ||
            leg.arrival - duty_start + rules.briefings() > rules.max_duty_span) {
            return std::nullopt;
        }
        previous = &leg;
        previous_operated = step.operated();
    }
    const Minutes span = instance.legs[pairing.steps.back().leg()].arrival - start + rules.briefings();
    if (duties > rules.max_duties || span > rules.max_pairing_span || fees == forbidden ||
        !may_operate_all(instance, pairing)) {
        return std::nullopt;
    }
    paid = std::max(paid + std::max(costs.min_duty_credit, duty_credit), costs.trip_rig * span);
    const Cost cost = (costs.pay_per_hour * paid + costs.per_diem_per_hour * span) / minutes_per_hour + fees;
    return Column{std::move(pairing), cost, credit};
}

std::optional<Column> appraise(const Instance& instance, const Scope& scope, Pairing pairing) {
    auto column = appraise(instance, std::move(pairing));
    if (!column) return column;
    for (const Step step : column->pairing.steps) {
        if (scope.legs[step.leg()] == LegState::lookahead)
            column->credit -= 0.5 * half_minutes(instance.legs[step.leg()], step);
    }
    return column;
}

Column appraise_legal(const Instance& instance, Pairing pairing) {
    auto column = appraise(instance, std::move(pairing));
    if (!column) throw std::logic_error("a pairing that was legal breaks a rule now");
    return std::move(*column);
}

}  // namespace crewpair
