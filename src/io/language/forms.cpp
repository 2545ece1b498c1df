#include "io/language/forms.hpp"

#include <algorithm>
#include <iterator>
#include <optional>

namespace crewpair::language {
namespace {

std::optional<double> worked_out(Kind kind, double left, double right) {
    switch (kind) {
        case Kind::add:
            return left + right;
        case Kind::subtract:
            return left - right;
        case Kind::multiply:
            return left * right;
        case Kind::divide:
            return left / right;
        case Kind::least:
            return std::min(left, right);
        case Kind::greatest:
            return std::max(left, right);
        default:
            return std::nullopt;
    }
}

/// A list in braces would copy them.
template <class... Operands>
Expression applied(Kind kind, Operands... operands) {
    Expression made = Expression::of(kind);
    (made.operands.push_back(std::move(operands)), ...);
    return made;
}

}  // namespace

Expression binary(Kind kind, Expression left, Expression right) {
    const auto value =
        is_constant(left) && is_constant(right) ? worked_out(kind, left.value, right.value) : std::nullopt;
    return value ? Expression::number(*value) : applied(kind, std::move(left), std::move(right));
}

Expression junction(Kind kind, std::vector<Expression> operands) {
    if (operands.size() == 1) return std::move(operands.front());
    Expression joined = Expression::of(kind);
    for (Expression& operand : operands) {
        if (operand.kind == kind) {
            std::move(operand.operands.begin(), operand.operands.end(), std::back_inserter(joined.operands));
        } else {
            joined.operands.push_back(std::move(operand));
        }
    }
    return joined;
}

Expression negated(Expression condition) {
    auto& operands = condition.operands;
    switch (condition.kind) {
        case Kind::constant:
            return Expression::number(condition.value == 0 ? 1 : 0);
        case Kind::negation:
            return std::move(operands[0]);
        case Kind::less:
            return applied(Kind::at_most, std::move(operands[1]), std::move(operands[0]));
        case Kind::at_most:
            return applied(Kind::less, std::move(operands[1]), std::move(operands[0]));
        case Kind::all:
        case Kind::any:
            for (Expression& operand : operands) operand = negated(std::move(operand));
            return junction(condition.kind == Kind::all ? Kind::any : Kind::all, std::move(operands));
        default:
            return applied(Kind::negation, std::move(condition));
    }
}

Expression chosen(Expression condition, Expression then, Expression otherwise) {
    return applied(Kind::choice, std::move(condition), std::move(then), std::move(otherwise));
}

Expression within_hours(const Expression& time, const Expression& from, const Expression& until) {
    const std::vector<Expression> sides{binary(Kind::at_most, from, time), binary(Kind::less, time, until)};
    if (is_constant(from) && is_constant(until))
        return junction(from.value <= until.value ? Kind::all : Kind::any, sides);
    return chosen(binary(Kind::at_most, from, until), junction(Kind::all, sides), junction(Kind::any, sides));
}

std::size_t node_count(const Expression& expression) {
    std::size_t count = 1;
    for (const Expression& operand : expression.operands) count += node_count(operand);
    return count;
}

}  // namespace crewpair::language
