#include "rules/house/house_tables.hpp"

#include <fmt/format.h>

#include "model/keyed_rules.hpp"
#include "rules/refusal.hpp"
#include "rules/resource_key.hpp"

namespace crewpair {
namespace {

Expression only_if(Expression condition, Expression amount) {
    return Expression::of(Expression::Kind::choice, {std::move(condition), std::move(amount), Expression::number(0)});
}

/// A quantity that is held to a limit stays out of the table, which then has the limit.
ChargeTable::Formula formula_of(const HouseRule& rule) {
    using Kind = Expression::Kind;
    Expression price = rule.price.value_or(Expression::number(infinity));
    if (!rule.requirement) return {only_if(rule.when, price)};
    const Expression& requirement = *rule.requirement;
    if (requirement.kind == Kind::at_most || requirement.kind == Kind::less) {
        const auto& sides = requirement.operands;
        // Where both sides are quantities, a wait is the better measure: dominance knows what to do with its minimum.
        const bool is_minimum = sides[1].kind == Kind::gap || sides[1].kind == Kind::rest || !sides[0].is_quantity();
        if (const Expression& measure = sides[is_minimum ? 1 : 0]; measure.is_quantity())
            return {only_if(rule.when, price), measure, sides[is_minimum ? 0 : 1], is_minimum,
                    requirement.kind == Kind::less};
        if (rule.price) price = Expression::of(Kind::multiply, {price, Expression::of(Kind::subtract, sides)});
    }
    return {only_if(Expression::of(Kind::all, {rule.when, Expression::of(Kind::negation, {requirement})}), price)};
}

template <class Build>
void refuse_on_failure(const std::string& name, int line, const Build& build) {
    try {
        build();
    } catch (const std::length_error& error) {
        throw RuleRefusal(line, fmt::format("the rule '{}' cannot be priced: {}; split it, compare quantities with "
                                            "constants, or use coarser units",
                                            name, error.what()));
    } catch (const std::domain_error& error) {
        throw RuleRefusal(line, fmt::format("the rule '{}' cannot be priced: {}", name, error.what()));
    }
}

}  // namespace

HouseTables::HouseTables(const Instance& instance, const Rules& rules) : instance_(instance), rules_(rules) {
    for (const HouseRule& rule : house_rules_under(rules, instance.house))
        refuse_on_failure(rule.name, rule.line, [&] { add(rule.unit, make_gauge(rule.unit, formula_of(rule))); });
    int position = 0;
    for (const PlanLimit& limit : instance.house.plan_limits) {
        refuse_on_failure(limit.name, limit.line, [&] {
            Gauge gauge = make_gauge(limit.sum.over, {limit.sum.operands.front()});
            gauge.sink = Gauge::Sink::plan_limit;
            gauge.target = position++;
            add(limit.sum.over, std::move(gauge));
        });
    }
    if (std::any_of(gauges_.begin(), gauges_.end(), [](const auto& some) { return !some.empty(); })) trace_influences();
}

int HouseTables::most(Unit unit, Unit within) const {
    const int duties = within == Unit::pairing ? rules_.max_duties : 1;
    if (unit == Unit::leg) return duties * rules_.max_duty_legs;
    if (unit == Unit::connection) return duties * (rules_.max_duty_legs - 1);
    return unit == Unit::pairing ? 1 : unit == Unit::duty ? duties : duties - 1;
}

Gauge HouseTables::make_gauge(Unit unit, const ChargeTable::Formula& formula) {
    Dependence on;
    for (const Expression& part : {formula.price, formula.limit, formula.measure.value_or(Expression())}) on.add(part);
    sees_roles_ = sees_roles_ || on.role;
    return {ChargeTable(instance_, rules_, formula, [&](const Expression& part) { return quantity_of(part, unit); })};
}

void HouseTables::add(Unit unit, Gauge gauge) {
    gauges_[static_cast<std::size_t>(unit)].push_back(std::move(gauge));
}

Quantity HouseTables::quantity_of(const Expression& quantity, Unit unit) {
    using Kind = Expression::Kind;
    const Minutes longest = rules_.max_pairing_span;
    const Minutes shortest_layover = rules_.min_rest + rules_.briefings();
    Minutes longest_transfer = 0;
    for (const GroundTransfer& road : instance_.transfers) longest_transfer = std::max(longest_transfer, road.minutes);
    switch (quantity.kind) {
        case Kind::gap:
            if (unit == Unit::connection)
                return {slot::gap, {0, std::min({rules_.max_connection, shortest_layover - 1, longest})}};
            return {slot::gap,
                    {shortest_layover, std::min(longest, rules_.max_rest + rules_.briefings() + longest_transfer)}};
        case Kind::rest:
            return {slot::rest, {rules_.min_rest, std::min(longest, rules_.max_rest)}};
        case Kind::aircraft_change:
            return {slot::aircraft_change, {0, 1}};
        case Kind::transfer:
            return {slot::transfer, {0, 1}};
        case Kind::span:
            if (unit == Unit::pairing) return {slot::pairing_span, {0, longest}};
            return {slot::duty_span, {0, std::min(longest, rules_.max_duty_span)}};
        // Both ends may reach into a further day, and the clocks may add one.
        case Kind::days:
            return {slot::days, {1, std::min(rules_.max_calendar_days, longest / minutes_per_day + 3)}};
        case Kind::of_duty_before:
            return quantity_of(quantity.operands.front(), Unit::duty);
        default:
            return counter_for(quantity, unit);
    }
}

Quantity HouseTables::counter_for(const Expression& sum, Unit within) {
    for (const Counter& counter : counters_) {
        if (counter.within == within && counter.sum == sum) return counter.quantity;
    }
    Gauge gauge = make_gauge(sum.over, {sum.operands.front()});
    const std::optional<int> steps = gauge.table.steps_per_unit();
    if (!steps) throw std::domain_error("what it adds up has more than four decimals; multiply it and its limit");
    const double largest = std::round(gauge.table.largest_finite_amount() * *steps) * most(sum.over, within);
    constexpr int most_steps = 250'000'000;
    if (gauge.table.forbids() || largest > most_steps)
        throw std::length_error(fmt::format("a sum in it can pass {} of its smallest steps", most_steps));
    gauge.sink = Gauge::Sink::counter;
    gauge.target = slot::first_counter + static_cast<int>(counters_.size());
    gauge.steps_per_unit = *steps;
    counters_.push_back({within, sum, {gauge.target, {0, static_cast<int>(largest)}, *steps}});
    add(sum.over, std::move(gauge));
    return counters_.back().quantity;
}

/// A counter is read only by the charge tables of units that are larger than those which fill it, or by a layover after
/// them.
void HouseTables::trace_influences() {
    influences_.resize(slot::first_counter + counters_.size());
    for (const Unit unit : {Unit::pairing, Unit::layover, Unit::duty, Unit::connection, Unit::leg}) {
        for (Gauge& gauge : gauges_[static_cast<std::size_t>(unit)]) {
            if (gauge.sink == Gauge::Sink::counter) gauge.trend = influences_[gauge.target].trend;
            for (const auto& [slot, trend, saturation] : gauge.table.inputs()) {
                Influence& influence = influences_[slot];
                influence = {influence.trend | trend.through(gauge.trend), std::max(influence.saturation, saturation)};
            }
        }
    }
}

}  // namespace crewpair
