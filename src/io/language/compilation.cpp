#include "io/language/compilation.hpp"

#include <algorithm>
#include <cmath>

#include "io/language/conversion.hpp"
#include "io/language/forms.hpp"
#include "io/language/typing.hpp"

namespace crewpair::language {
namespace {

struct Requirement {
    Expression test;
    /// That of a price for missing it.
    Type price_type;
};

Expression lower_as(const Syntax& syntax, Type type, Unit scope, Columns& columns) {
    return convert(lower(syntax, scope, columns), type, columns);
}

Requirement lower_requirement(const Syntax& syntax, Unit scope, Columns& columns) {
    Value value = lower(syntax, scope, columns);
    const bool is_in_minutes =
        value.compared == Type::duration || value.compared == Type::time || value.compared == Type::clock;
    return {convert(std::move(value), Type::condition, columns), is_in_minutes ? Type::rate : Type::number};
}

Expression lower_price(const Syntax& syntax, Type type, Unit scope, Columns& columns) {
    Expression price = lower_as(syntax, type, scope, columns);
    if (is_constant(price) && price.value < 0)
        throw Fault(syntax.at, "a price cannot be negative; put a price on the opposite case instead");
    return price;
}

bool reads_quantity(const Expression& expression) {
    return expression.is_quantity() ||
           std::any_of(expression.operands.begin(), expression.operands.end(), reads_quantity);
}

/// "Not A, or the limit holds" becomes "when A, the limit holds", so that a violation shows how far it is missed.
void isolate_limit(Expression& when, Expression& requirement) {
    const auto limits_quantity = [](const Expression& part) { return is_limit(part) && reads_quantity(part); };
    auto& parts = requirement.operands;
    if (requirement.kind != Kind::any || std::count_if(parts.begin(), parts.end(), limits_quantity) != 1) return;
    const auto found = std::find_if(parts.begin(), parts.end(), limits_quantity);
    Expression limit = std::move(*found);
    parts.erase(found);
    Expression applies = negated(std::move(requirement));
    when = when == Expression::number(1) ? std::move(applies) : junction(Kind::all, {when, applies});
    requirement = std::move(limit);
}

HouseRule compile_unit_rule(const WrittenRule& written, Columns& columns) {
    HouseRule rule{written.name, written.at.line, written.unit};
    if (written.when) rule.when = lower_as(*written.when, Type::condition, rule.unit, columns);
    Type price_type = Type::number;
    if (written.requirement) {
        Requirement requirement = lower_requirement(*written.requirement, rule.unit, columns);
        if (written.price && requirement.test.kind != Kind::at_most) {
            throw Fault(written.requirement->at,
                        "with a price, a rule must require one comparison with <= or >=, as the price is for each "
                        "minute or unit by which it is missed; for a fixed price, put the case that pays under 'when'");
        }
        if (!written.price) isolate_limit(rule.when, requirement.test);
        rule.requirement = std::move(requirement.test);
        price_type = requirement.price_type;
    }
    if (written.price) rule.price = lower_price(*written.price, price_type, rule.unit, columns);
    return rule;
}

/// Whether each unit adds a whole number.
bool is_count(const Expression& amount) {
    if (is_constant(amount)) return amount.value == std::floor(amount.value);
    if (amount.kind == Kind::choice) return is_count(amount.operands[1]) && is_count(amount.operands[2]);
    if (amount.kind == Kind::sum) return is_count(amount.operands[0]);
    return amount.kind == Kind::operated || amount.kind == Kind::negation;
}

PlanLimit compile_plan_limit(const WrittenRule& written, Columns& columns) {
    if (written.when)
        throw Fault(written.when->at,
                    "a rule on the plan has no 'when'; put the condition after 'where' in its aggregate");
    if (!written.requirement) {
        throw Fault(written.at,
                    "a rule on the plan needs 'require'; for a price on every unit, name that unit under 'each'");
    }
    const Position at = written.requirement->at;
    auto [test, price_type] = lower_requirement(*written.requirement, Unit::plan, columns);
    if (is_limit(test) && is_constant(test.operands[0]) && test.operands[1].kind == Kind::sum) {
        throw Fault(at,
                    "a rule on the plan cannot set a minimum: that would reward pairings, which the bounds of "
                    "pricing do not allow; limit the opposite instead");
    }
    if (!is_limit(test) || test.operands[0].kind != Kind::sum || !is_constant(test.operands[1])) {
        throw Fault(at,
                    "a rule on the plan must hold one count or sum to a constant, as in "
                    "count(layovers where airport == LAS) <= 300");
    }
    PlanLimit limit{written.name, written.at.line, std::move(test.operands[0]), test.operands[1].value};
    if (test.kind == Kind::less) {
        if (!is_count(limit.sum)) throw Fault(at, "on the plan, only a count can be limited with <; write <=");
        limit.most = std::ceil(limit.most - Expression::tolerance) - 1;
    }
    if (limit.most < 0) throw Fault(at, "no plan can keep to a limit below zero");
    if (written.price) {
        const Expression price = lower_price(*written.price, price_type, Unit::plan, columns);
        if (!is_constant(price)) throw Fault(written.price->at, "the price of a rule on the plan must be a constant");
        limit.price = price.value;
    }
    return limit;
}

}  // namespace

CompiledRules compile_rules(std::span<const WrittenRule> rules, const std::filesystem::path& file,
                            const Instance& instance, const SourceTables& tables, const Reading& reading) {
    HouseRules house;
    Columns columns(instance, tables, file, reading, house);
    ErrorList errors;
    for (const WrittenRule& rule : rules) {
        const auto compile = [&] {
            if (rule.unit == Unit::plan) {
                house.plan_limits.push_back(compile_plan_limit(rule, columns));
            } else {
                house.rules.push_back(compile_unit_rule(rule, columns));
            }
        };
        errors.attempt([&] { naming_file(file, compile); });
    }
    errors.throw_if_any();
    return {std::move(house), columns.found_in(false), columns.found_in(true)};
}

}  // namespace crewpair::language
