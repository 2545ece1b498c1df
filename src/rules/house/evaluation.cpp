#include "rules/house/evaluation.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

using Kind = Expression::Kind;

double apply_binary(Kind kind, double a, double b) {
    switch (kind) {
        case Kind::add:
            return a + b;
        case Kind::subtract:
            return a - b;
        case Kind::multiply:
            return a * b;
        case Kind::divide:
            return a / b;
        case Kind::least:
            return std::min(a, b);
        case Kind::greatest:
            return std::max(a, b);
        case Kind::less:
            return a < b - Expression::tolerance ? 1 : 0;
        case Kind::at_most:
            return a <= b + Expression::tolerance ? 1 : 0;
        case Kind::equal:
            return std::abs(a - b) <= Expression::tolerance ? 1 : 0;
        case Kind::all:
            return a != 0 && b != 0 ? 1 : 0;
        default:
            return a != 0 || b != 0 ? 1 : 0;
    }
}

/// In minutes since 1970.
Minutes shown_time(const Expression& fact, const Leg& leg, const Instance& instance, const Rules& rules,
                   AirportId home) {
    using Event = Expression::Event;
    const bool is_outbound = fact.event == Event::departure || fact.event == Event::report;
    const Minutes instant = is_outbound ? leg.departure - (fact.event == Event::report ? rules.briefing : Minutes(0))
                                        : leg.arrival + (fact.event == Event::release ? rules.debriefing : Minutes(0));
    if (fact.clock == Expression::Clock::utc) return instant;
    if (fact.clock == Expression::Clock::base) return instance.clocks[home].local_time(instant);
    return instance.clocks[is_outbound ? leg.origin : leg.destination].local_time(instant);
}

double value_of_fact(const Expression& fact, Step step, const Instance& instance, const Rules& rules, AirportId home) {
    const Leg& leg = instance.legs[step.leg()];
    if (fact.kind == Kind::operated) return step.operated() ? 1 : 0;
    if (fact.kind == Kind::duration) return leg.duration();
    if (fact.kind == Kind::credit) return instance.credit_of(step);
    if (fact.kind == Kind::leg_column) return instance.house.leg_columns[fact.column][step.leg()];
    if (fact.kind == Kind::airport_column) {
        const AirportId own = fact.place == Expression::Place::origin ? leg.origin : leg.destination;
        return instance.house.airport_columns[fact.column][fact.place == Expression::Place::base ? home : own];
    }
    // Counting from a Monday before 1970 keeps the divisions positive.
    constexpr int days_per_week = 7;
    constexpr int monday_before = -10;
    const Minutes time = shown_time(fact, leg, instance, rules, home) - monday_before * minutes_per_day;
    if (fact.kind == Kind::time_of_day) return time % minutes_per_day;
    const int day = time / minutes_per_day;
    return fact.kind == Kind::weekday ? day % days_per_week : day + monday_before;
}

}  // namespace

Values evaluate_cases(const Expression& expression, std::size_t cases, const GivenValues& given) {
    if (std::optional<Values> known = given(expression)) return std::move(*known);
    const Kind kind = expression.kind;
    const std::vector<Expression>& operands = expression.operands;
    if (operands.empty()) {
        Values same(cases, kind == Kind::all ? 1 : expression.value);
        return same;
    }
    Values values = evaluate_cases(operands.front(), cases, given);
    if (kind == Kind::choice) {
        const Values if_so = evaluate_cases(operands[1], cases, given);
        const Values if_not = evaluate_cases(operands[2], cases, given);
        for (std::size_t i = 0; i < cases; ++i) values[i] = values[i] != 0 ? if_so[i] : if_not[i];
    } else if (kind == Kind::negation) {
        for (double& value : values) value = value == 0 ? 1 : 0;
    } else if (kind == Kind::round_up) {
        for (double& value : values) value = std::ceil(value - Expression::tolerance);
    } else {
        for (const Expression& operand : std::span(operands).subspan(1)) {
            const Values others = evaluate_cases(operand, cases, given);
            for (std::size_t i = 0; i < cases; ++i) values[i] = apply_binary(kind, values[i], others[i]);
        }
    }
    return values;
}

Values evaluate_steps(const Expression& expression, const Instance& instance, const Rules& rules, BaseId base) {
    const std::int32_t steps = Step::operate(instance.leg_count()).code;
    return evaluate_cases(expression, steps, [&](const Expression& part) -> std::optional<Values> {
        if (!part.is_fact()) return std::nullopt;
        Values values(steps);
        for (std::int32_t code = 0; code < steps; ++code)
            values[code] = value_of_fact(part, Step{code}, instance, rules, instance.bases[base].airport);
        return values;
    });
}

void Dependence::add(const Expression& expression) {
    if (expression.is_quantity()) {
        quantity = true;
        role = role || expression.kind == Kind::aircraft_change;
        return;
    }
    for (const Expression& operand : expression.operands) add(operand);
    if (!expression.is_fact()) return;
    const bool is_of_base = expression.kind == Kind::airport_column && expression.place == Expression::Place::base;
    base = base || is_of_base || (expression.kind >= Kind::time_of_day && expression.clock == Expression::Clock::base);
    role = role || expression.kind == Kind::operated || expression.kind == Kind::credit;
    if (!is_of_base) (expression.end == Expression::End::first ? first : last) = true;
}

}  // namespace crewpair
