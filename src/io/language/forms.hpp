#pragma once

#include <cstddef>
#include <vector>

#include "model/expression.hpp"

// Builders of expressions, in the forms that pricing is quickest on.
namespace crewpair::language {

using Kind = Expression::Kind;

[[nodiscard]] inline bool is_constant(const Expression& expression) {
    return expression.kind == Kind::constant;
}
[[nodiscard]] inline bool is_limit(const Expression& expression) {
    return expression.kind == Kind::at_most || expression.kind == Kind::less;
}

/// Arithmetic on two constants is worked out.
[[nodiscard]] Expression binary(Kind kind, Expression left, Expression right);
/// `kind` is `all` or `any`. Operands of that kind are merged, and a single one stands for itself.
[[nodiscard]] Expression junction(Kind kind, std::vector<Expression> operands);
/// The negation is pushed inwards, so that a limit stays a limit.
[[nodiscard]] Expression negated(Expression condition);
[[nodiscard]] Expression chosen(Expression condition, Expression then, Expression otherwise);
/// From `from` up to but not including `until`, past midnight if need be.
[[nodiscard]] Expression within_hours(const Expression& time, const Expression& from, const Expression& until);

[[nodiscard]] std::size_t node_count(const Expression& expression);

}  // namespace crewpair::language
