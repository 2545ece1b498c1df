#include "io/language/typing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/language/conversion.hpp"
#include "io/language/forms.hpp"
#include "io/language/paths.hpp"
#include "io/language/sizes.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair::language {
namespace {

const std::vector<std::string> function_names{"min",  "max",   "base_time", "utc", "weekday",
                                              "date", "count", "sum",       "any", "column"};

/// An operator on these two types gives the third.
struct Signature {
    Kind kind;
    Type left;
    Type right;
    Type result;
};

/// Those in which the sides may differ.
constexpr auto signatures = std::to_array<Signature>({
    {Kind::add, Type::time, Type::duration, Type::time},
    {Kind::add, Type::duration, Type::time, Type::time},
    {Kind::add, Type::time, Type::clock, Type::time},
    {Kind::add, Type::clock, Type::time, Type::time},
    {Kind::subtract, Type::time, Type::duration, Type::time},
    {Kind::subtract, Type::time, Type::time, Type::duration},
    {Kind::subtract, Type::clock, Type::time, Type::duration},
    {Kind::subtract, Type::time, Type::clock, Type::clock},
    {Kind::multiply, Type::number, Type::number, Type::number},
    {Kind::multiply, Type::number, Type::duration, Type::duration},
    {Kind::multiply, Type::duration, Type::number, Type::duration},
    {Kind::multiply, Type::number, Type::rate, Type::rate},
    {Kind::multiply, Type::rate, Type::number, Type::rate},
    {Kind::multiply, Type::rate, Type::duration, Type::number},
    {Kind::multiply, Type::duration, Type::rate, Type::number},
    {Kind::divide, Type::number, Type::number, Type::number},
    {Kind::divide, Type::duration, Type::number, Type::duration},
    {Kind::divide, Type::rate, Type::number, Type::rate},
    {Kind::divide, Type::duration, Type::duration, Type::number},
    {Kind::divide, Type::number, Type::duration, Type::rate},
});

bool is_amount(Type type) {
    return type == Type::number || type == Type::duration || type == Type::rate || type == Type::clock;
}

bool has_order(Type type) {
    return is_amount(type) || type == Type::time || type == Type::date || type == Type::weekday;
}

/// As a factor or the amount of a sum. What can be none is called a number, for convert() to say why it is not.
Type type_as_factor(const Value& value) {
    if (value.type == Type::clock) return Type::duration;
    return is_amount(value.type) ? value.type : Type::number;
}

Kind operator_of(const std::string& symbol) {
    if (symbol == "+" || symbol == "-") return symbol == "+" ? Kind::add : Kind::subtract;
    return symbol == "*" ? Kind::multiply : Kind::divide;
}

void require_size(const Syntax& syntax, std::size_t nodes) {
    if (nodes > sizes::nodes)
        throw Fault(syntax.at, fmt::format("the expression has over {} parts when it is written out", sizes::nodes));
}

/// A rough one, which counts only products and quotients.
double magnitude_of(const Expression& expression) {
    const auto& operands = expression.operands;
    if (is_constant(expression)) return std::max(1.0, std::abs(expression.value));
    if (expression.kind == Kind::multiply) return magnitude_of(operands[0]) * magnitude_of(operands[1]);
    if (expression.kind == Kind::divide) return magnitude_of(operands[0]) / std::abs(operands[1].value);
    double largest = sizes::number;
    for (const Expression& operand : operands) largest = std::max(largest, magnitude_of(operand));
    return largest;
}

/// Lowers the expressions that speak of one kind of unit.
class Lowering {
public:
    Lowering(Unit scope, Columns& columns) : scope_(scope), columns_(columns) {}

    [[nodiscard]] Value of(const Syntax& syntax) const {
        Value value = by_form(syntax);
        require_size(syntax, node_count(value.expression));
        if (is_constant(value.expression) && !(std::abs(value.expression.value) <= sizes::number))
            throw Fault(syntax.at, fmt::format("this is too large; the limit is {}", sizes::number));
        if (magnitude_of(value.expression) > sizes::product)
            throw Fault(syntax.at, "this product could grow too large");
        return value;
    }

private:
    using Form = Syntax::Form;

    [[nodiscard]] Value by_form(const Syntax& syntax) const {
        switch (syntax.form) {
            case Form::number:
                return literal(syntax, Type::number);
            case Form::duration:
                return literal(syntax, Type::duration);
            case Form::clock:
                return literal(syntax, Type::clock);
            case Form::date:
                return literal(syntax, Type::date);
            case Form::text:
                return literal(syntax, Type::name);
            case Form::call:
                return call(syntax);
            case Form::aggregate:
                return aggregate(syntax);
            case Form::rate:
                return rate(syntax);
            case Form::minus:
                return minus(syntax);
            case Form::arithmetic:
                return arithmetic(syntax);
            case Form::comparison:
                return comparison(syntax);
            case Form::among:
                return among(syntax);
            case Form::between:
                return between(syntax);
            case Form::negation:
                return negation(syntax);
            case Form::all:
                return joined(syntax, Kind::all);
            case Form::any:
                return joined(syntax, Kind::any);
            case Form::choice:
                return choice(syntax);
            default:
                return resolve_path(syntax, scope_, columns_);
        }
    }

    [[nodiscard]] Value made(const Syntax& syntax, Type type, Expression expression) const {
        return {type, std::move(expression), &syntax, scope_};
    }
    [[nodiscard]] Value literal(const Syntax& syntax, Type type) const {
        return made(syntax, type, Expression::number(syntax.value));
    }
    [[nodiscard]] Expression as(Value value, Type type) const { return convert(std::move(value), type, columns_); }
    [[nodiscard]] Expression condition(const Syntax& syntax) const { return as(of(syntax), Type::condition); }

    /// Converts left to right, so that the codes of names do not depend on the compiler.
    [[nodiscard]] std::pair<Expression, Expression> both_as(Value left, Value right, Type type) const {
        const Column* left_names = left.column;
        Expression first = convert(std::move(left), type, columns_, right.column);
        return {std::move(first), convert(std::move(right), type, columns_, left_names)};
    }

    [[nodiscard]] Value rate(const Syntax& syntax) const {
        Expression amount = as(of(syntax.operands[0]), Type::number);
        if (syntax.value != 1) amount = binary(Kind::divide, std::move(amount), Expression::number(syntax.value));
        return made(syntax, Type::rate, std::move(amount));
    }

    [[nodiscard]] Value minus(const Syntax& syntax) const {
        Value operand = of(syntax.operands[0]);
        const Type type = type_as_factor(operand);
        return made(syntax, type, binary(Kind::subtract, Expression::number(0), as(std::move(operand), type)));
    }

    [[nodiscard]] Value arithmetic(const Syntax& syntax) const {
        const Kind kind = operator_of(syntax.text);
        Value left = of(syntax.operands[0]);
        Value right = of(syntax.operands[1]);
        const Signature signature = signature_for(syntax, kind, left, right);
        Expression first = as(std::move(left), signature.left);
        Expression second = as(std::move(right), signature.right);
        if (kind == Kind::divide && (!is_constant(second) || std::abs(second.value) < Expression::tolerance)) {
            throw Fault(syntax.at,
                        "a divisor must be a constant other than zero; for a ratio, multiply the other side "
                        "of the comparison");
        }
        return made(syntax, signature.result, binary(kind, std::move(first), std::move(second)));
    }

    [[nodiscard]] static Signature signature_for(const Syntax& syntax, Kind kind, const Value& left,
                                                 const Value& right) {
        const bool scales = kind == Kind::multiply || kind == Kind::divide;
        const Type first = scales ? type_as_factor(left) : left.type;
        const Type second = scales ? type_as_factor(right) : right.type;
        for (const Signature& one : signatures) {
            if (one.kind == kind && one.left == first && one.right == second) return one;
        }
        const Type common = common_type(left, right, true);
        if (!scales && is_amount(common)) return {kind, common, common, common};
        // These two leave it to convert() to say what is wrong with a side.
        if (!scales && first == Type::time && second != Type::time) return {kind, first, Type::duration, first};
        if (first == Type::word || second == Type::word || common == Type::condition)
            return {kind, Type::number, Type::number, Type::number};
        throw Fault(syntax.at,
                    fmt::format("'{}' cannot join {} and {}", syntax.text, in_words(first), in_words(second)));
    }

    [[nodiscard]] Expression equality(Value left, Value right) const {
        const Type type = common_type(left, right, false);
        auto [first, second] = both_as(std::move(left), std::move(right), type);
        return binary(Kind::equal, std::move(first), std::move(second));
    }

    [[nodiscard]] Value comparison(const Syntax& syntax) const {
        const std::string& symbol = syntax.text;
        Value left = of(syntax.operands[0]);
        Value right = of(syntax.operands[1]);
        if (symbol == "==" || symbol == "!=") {
            Expression equal = equality(std::move(left), std::move(right));
            return made(syntax, Type::condition, symbol == "==" ? std::move(equal) : negated(std::move(equal)));
        }
        const Type type = common_type(left, right, true);
        if (!has_order(type))
            throw Fault(syntax.at, fmt::format("{} has no order; compare it with ==, != or in", in_words(type)));
        auto [low, high] = both_as(std::move(left), std::move(right), type);
        if (symbol.starts_with('>')) std::swap(low, high);
        const Kind kind = symbol.ends_with('=') ? Kind::at_most : Kind::less;
        Value limit = made(syntax, Type::condition, binary(kind, std::move(low), std::move(high)));
        limit.compared = type;
        return limit;
    }

    [[nodiscard]] Value among(const Syntax& syntax) const {
        const Value left = of(syntax.operands[0]);
        std::vector<Expression> tests;
        std::size_t nodes = 0;
        for (const Syntax& item : std::span(syntax.operands).subspan(1)) {
            tests.push_back(equality(left, of(item)));
            require_size(syntax, nodes += node_count(tests.back()));
        }
        return made(syntax, Type::condition, junction(Kind::any, std::move(tests)));
    }

    [[nodiscard]] Value between(const Syntax& syntax) const {
        Value left = of(syntax.operands[0]);
        if (left.type != Type::time && left.type != Type::clock && left.type != Type::word && left.column == nullptr) {
            throw Fault(syntax.at, fmt::format("'between' is for times of day, not {}; write x >= A and x <= B",
                                               in_words(left.type)));
        }
        const Expression time = as(std::move(left), Type::time);
        if (time.kind == Kind::add || time.kind == Kind::subtract)
            throw Fault(syntax.at, "a shifted time does not wrap at midnight; shift the two bounds instead");
        const Expression from = as(of(syntax.operands[1]), Type::time);
        const Expression until = as(of(syntax.operands[2]), Type::time);
        if (from == until) throw Fault(syntax.at, "no time lies between these bounds; a whole day is 00:00 and 24:00");
        return made(syntax, Type::condition, within_hours(time, from, until));
    }

    [[nodiscard]] Value negation(const Syntax& syntax) const {
        Value operand = of(syntax.operands[0]);
        const Type compared = operand.compared;
        Value opposite = made(syntax, Type::condition, negated(as(std::move(operand), Type::condition)));
        opposite.compared = compared;
        return opposite;
    }

    [[nodiscard]] Value joined(const Syntax& syntax, Kind kind) const {
        std::vector<Expression> conditions;
        std::size_t nodes = 0;
        for (const Syntax& operand : syntax.operands) {
            conditions.push_back(condition(operand));
            require_size(syntax, nodes += node_count(conditions.back()));
        }
        return made(syntax, Type::condition, junction(kind, std::move(conditions)));
    }

    [[nodiscard]] Value choice(const Syntax& syntax) const {
        Expression test = condition(syntax.operands[0]);
        Value then = of(syntax.operands[1]);
        Value otherwise = of(syntax.operands[2]);
        // A column with a stray cell is still meant as an amount if the other branch is one.
        const Type type = common_type(then, otherwise, is_amount(then.type) || is_amount(otherwise.type));
        auto [first, second] = both_as(std::move(then), std::move(otherwise), type);
        return made(syntax, type, chosen(std::move(test), std::move(first), std::move(second)));
    }

    [[nodiscard]] Value call(const Syntax& syntax) const {
        const std::string name = to_lower(syntax.text);
        if (name == "min" || name == "max") return extreme(syntax, name == "min" ? Kind::least : Kind::greatest);
        if (std::count(function_names.begin(), function_names.end(), name) == 0) {
            throw Fault(syntax.at, fmt::format("there is no function '{}'{}", shorten(syntax.text),
                                               did_you_mean(name, function_names,
                                                            "; there are count, sum, any, min, max, base_time, utc, "
                                                            "weekday and date")));
        }
        Expression moment = as(of(syntax.operands[0]), Type::time);
        if (syntax.operands.size() > 1 || moment.kind != Kind::time_of_day)
            throw Fault(syntax.at, fmt::format("{}() takes one departure, arrival, report or release", name));
        if (name == "weekday" || name == "date") {
            moment.kind = name == "date" ? Kind::date : Kind::weekday;
            return made(syntax, name == "date" ? Type::date : Type::weekday, std::move(moment));
        }
        moment.clock = name == "utc" ? Expression::Clock::utc : Expression::Clock::base;
        return made(syntax, Type::time, std::move(moment));
    }

    [[nodiscard]] Value extreme(const Syntax& syntax, Kind kind) const {
        if (syntax.operands.size() < 2 || std::ssize(syntax.operands) > sizes::nesting)
            throw Fault(syntax.at, fmt::format("{}() takes from 2 to {} values", syntax.text, sizes::nesting));
        Value result = of(syntax.operands[0]);
        for (const Syntax& operand : std::span(syntax.operands).subspan(1)) {
            Value next = of(operand);
            const Type type = common_type(result, next, true);
            if (!has_order(type)) throw Fault(syntax.at, fmt::format("{} has no order", in_words(type)));
            auto [first, second] = both_as(std::move(result), std::move(next), type);
            result = made(syntax, type, binary(kind, std::move(first), std::move(second)));
        }
        return result;
    }

    [[nodiscard]] Unit units_of(const Syntax& word) const {
        const auto& names = plural_unit_names();
        const auto found = std::find(names.begin(), names.end(), to_lower(word.text));
        if (found == names.end()) {
            throw Fault(word.at,
                        fmt::format("an aggregate runs over legs, connections, duties, layovers or pairings, "
                                    "not '{}'{}",
                                    shorten(word.text),
                                    did_you_mean(to_lower(word.text) == "duty" ? "duties" : word.text, names)));
        }
        const auto unit = static_cast<Unit>(found - names.begin());
        if (lies_within(unit, scope_)) return unit;
        throw Fault(word.at, fmt::format("a {} holds no {}; they can be counted in {}", name_of(scope_), *found,
                                         unit == Unit::pairing           ? "the plan"
                                         : lies_within(unit, Unit::duty) ? "a duty, a pairing or the plan"
                                                                         : "a pairing or the plan"));
    }

    [[nodiscard]] Value aggregate(const Syntax& syntax) const {
        const Unit unit = units_of(syntax.operands[0]);
        const Lowering inner(unit, columns_);
        const bool is_sum = syntax.text == "sum";
        Type type = Type::number;
        Expression amount = Expression::number(1);
        if (is_sum) {
            Value written = inner.of(syntax.operands[1]);
            type = type_as_factor(written);
            amount = as(std::move(written), type);
        }
        if (syntax.operands.size() > (is_sum ? 2U : 1U))
            amount = chosen(inner.condition(syntax.operands.back()), std::move(amount), Expression::number(0));
        Expression sum = Expression::sum_over(unit, std::move(amount));
        if (syntax.text != "any") return made(syntax, type, std::move(sum));
        return made(syntax, Type::condition, binary(Kind::less, Expression::number(0), std::move(sum)));
    }

    Unit scope_;
    Columns& columns_;
};

}  // namespace

Value lower(const Syntax& syntax, Unit scope, Columns& columns) {
    return Lowering(scope, columns).of(syntax);
}

}  // namespace crewpair::language
