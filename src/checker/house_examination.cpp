#include "checker/house_examination.hpp"

#include <array>

#include "checker/rule_evaluation.hpp"

namespace crewpair {
namespace {

/// The side of a comparison that scores higher is reported as the actual value, and the other as the limit.
int likeness_to_measure(const Expression& side) {
    if (side.kind == Expression::Kind::constant) return 0;
    const bool is_plain = side.is_fact() || (side.is_quantity() && side.kind != Expression::Kind::of_duty_before);
    return is_plain ? 2 : 1;
}

void examine_unit(const Itinerary& trip, Itinerary::Steps unit, const std::string& rule, const Expression& requirement,
                  ViolationLog& log) {
    const bool is_broken = value_of(requirement, trip, unit) == 0;
    if (!is_broken && !log.keeps_margins()) return;
    if (requirement.kind != Expression::Kind::at_most && requirement.kind != Expression::Kind::less) {
        if (is_broken) log.report(rule, "kept", "broken", unit.back());
        return;
    }
    const auto& sides = requirement.operands;
    const std::array values{value_of(sides[0], trip, unit), value_of(sides[1], trip, unit)};
    const int actual = likeness_to_measure(sides[1]) > likeness_to_measure(sides[0]) ? 1 : 0;
    if (log.keeps_margins()) log.note_margin(rule, values[1 - actual], values[actual], values[1] - values[0]);
    if (is_broken) log.report(rule, values[1 - actual], values[actual], unit.back());
}

/// How many times the unit pays the rule's price.
double times_charged(const Itinerary& trip, Itinerary::Steps unit, const HouseRule& rule) {
    if (value_of(rule.when, trip, unit) == 0) return 0;
    if (!rule.requirement) return 1;
    if (value_of(*rule.requirement, trip, unit) != 0) return 0;
    return value_of(rule.requirement->operands[0], trip, unit) - value_of(rule.requirement->operands[1], trip, unit);
}

}  // namespace

void examine_house_rules(const Itinerary& trip, std::span<const HouseRule> rules, ViolationLog& log) {
    for (const HouseRule& rule : rules) {
        if (rule.price) continue;
        for_each_unit(trip, rule.unit, trip.steps(), [&](Itinerary::Steps unit) {
            if (rule.requirement && value_of(rule.when, trip, unit) != 0)
                examine_unit(trip, unit, rule.name, *rule.requirement, log);
        });
    }
}

void charge_house_rules(const Itinerary& trip, std::span<const HouseRule> rules, Verdict& verdict) {
    for (const HouseRule& rule : rules) {
        for_each_unit(trip, rule.unit, trip.steps(), [&](Itinerary::Steps unit) {
            if (!rule.price) return;
            const double times = times_charged(trip, unit, rule);
            if (times > 0) verdict.cost.house_rules[rule.name] += times * value_of(*rule.price, trip, unit);
        });
    }
    const auto& limits = trip.instance().house.plan_limits;
    for (std::size_t i = 0; i < limits.size(); ++i) verdict.plan_sums[i] += value_of(limits[i].sum, trip, trip.steps());
}

void settle_plan_limits(const Instance& instance, Verdict& verdict) {
    for (std::size_t i = 0; i < instance.house.plan_limits.size(); ++i) {
        const PlanLimit& limit = instance.house.plan_limits[i];
        const double sum = verdict.plan_sums[i];
        if (sum <= limit.most + Expression::tolerance) continue;
        if (limit.price < infinity) {
            verdict.cost.plan_limits[limit.name] = limit.price * (sum - limit.most);
        } else {
            verdict.violations.push_back({"", limit.name, format_amount(limit.most), format_amount(sum), ""});
        }
    }
}

}  // namespace crewpair
