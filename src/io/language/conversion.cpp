#include "io/language/conversion.hpp"

#include "io/language/forms.hpp"
#include "io/language/paths.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair::language {
namespace {

/// Of two values, the firmer gives its type to the other.
enum class Firmness : std::uint8_t { unfit_column, word, number, column, clock, duration, name_column, fixed, name };

bool is_from_table(const Value& value) {
    return value.column != nullptr && !value.column->header.empty();
}

Firmness firmness_of(const Value& value, bool is_amount) {
    if (value.type == Type::word) return Firmness::word;
    if (value.type == Type::clock) return Firmness::clock;
    if (is_from_table(value)) {
        if (is_amount && (value.type == Type::name || value.type == Type::condition)) return Firmness::unfit_column;
        return value.type == Type::name ? Firmness::name_column : Firmness::column;
    }
    if (value.type == Type::number && is_constant(value.expression)) return Firmness::number;
    if (value.syntax->form == Syntax::Form::duration) return Firmness::duration;
    const bool takes_words = value.type == Type::name || value.type == Type::role || value.type == Type::weekday;
    return takes_words ? Firmness::name : Firmness::fixed;
}

bool is_spelt_out(const Value& value) {
    return value.syntax->form == Syntax::Form::text || (value.syntax->is_bare() && value.column == nullptr);
}

std::string advice_on_type(const Value& value, Type wanted) {
    const Syntax& syntax = *value.syntax;
    const std::string text = shorten(syntax.text);
    if (syntax.form == Syntax::Form::number) {
        if (wanted == Type::duration || wanted == Type::clock) return fmt::format("; write {0} min or {0} h", text);
        if (wanted == Type::rate) return fmt::format("; write {0} per minute or {0} per hour", text);
        if (wanted == Type::time) return "; write it as 08:00";
    }
    if (wanted == Type::condition) return "; compare it with something";
    if (wanted == Type::weekday)
        return did_you_mean(text, words_of(wanted), "; write mon, tue, wed, thu, fri, sat or sun");
    if (wanted == Type::role) return "; write operate or deadhead";
    if (wanted == Type::date) return "; write it as 2022-05-14, or use date()";
    if (wanted == Type::name) return "; put a name with signs or blanks in quotation marks";
    if (value.type == Type::condition) return "; write if ... then 1 else 0, or count with count(... where ...)";
    if (wanted != Type::number) return "";
    if (syntax.form == Syntax::Form::duration) return "; leave out the unit";
    if (value.type == Type::rate) return "; multiply it by a duration, or leave out 'per'";
    return value.type == Type::duration ? "; multiply it by a rate, such as 30 per hour, or divide it by 1 h" : "";
}

Fault mismatch(const Value& value, Type wanted) {
    const Syntax& syntax = *value.syntax;
    const bool is_one_piece = syntax.form <= Syntax::Form::path && !syntax.text.empty();
    return {syntax.at, fmt::format("{} is {}, but {} is needed here{}",
                                   is_one_piece ? fmt::format("'{}'", shorten(syntax.text)) : "this",
                                   in_words(value.type), in_words(wanted), advice_on_type(value, wanted))};
}

Expression as_name(const Value& value, Columns& columns, const Column* beside) {
    const Syntax& syntax = *value.syntax;
    if (beside != nullptr && !syntax.text.empty() && !beside->names.contains(to_lower(syntax.text))) {
        // An attribute stands for a name, as GAP may for an airport, only if the schedule has that name.
        if (syntax.form == Syntax::Form::path && value.type != Type::word) throw mismatch(value, Type::name);
        if (value.type == Type::word && resembles_attribute(syntax.text, value.scope, columns))
            throw unknown_word(syntax, value.scope, columns);
        columns.warn_of_name(*beside, syntax.text, syntax.at);
    }
    if (beside == nullptr && syntax.form == Syntax::Form::path && value.type != Type::word)
        throw mismatch(value, Type::name);
    return Expression::number(columns.code_of(syntax.text));
}

bool is_same_number(const Value& value, Type type) {
    const bool is_zero = value.type == Type::number && value.expression == Expression::number(0);
    if (is_zero) return type == Type::duration || type == Type::clock || type == Type::rate;
    return value.type == Type::clock && (type == Type::duration || type == Type::time);
}

}  // namespace

Type common_type(const Value& a, const Value& b, bool are_amounts) {
    const bool is_first_firmer = firmness_of(a, are_amounts) >= firmness_of(b, are_amounts);
    const Value& firm = is_first_firmer ? a : b;
    const Value& other = is_first_firmer ? b : a;
    if (are_amounts) return firmness_of(firm, true) <= Firmness::word ? Type::number : firm.type;
    if (other.type != Type::word && firm.syntax->form != Syntax::Form::text) return firm.type;
    const Value& word = other.type == Type::word ? other : firm;
    const Value& rest = other.type == Type::word ? firm : other;
    const bool is_truth = value_of_word(to_lower(word.syntax->text), Type::condition).has_value();
    if (is_from_table(rest)) {
        if (is_truth && rest.column->can_be(Type::condition)) return Type::condition;
        return rest.type == Type::condition ? Type::name : firm.type;
    }
    if (rest.type == Type::word) return is_truth ? Type::condition : Type::number;
    return rest.type == Type::weekday || rest.type == Type::role ? rest.type : firm.type;
}

Expression convert(Value value, Type type, Columns& columns, const Column* beside) {
    const Syntax& syntax = *value.syntax;
    const bool fits_cells = type != Type::rate && type != Type::weekday && type != Type::role;
    if (value.column != nullptr && (is_from_table(value) ? fits_cells : type == Type::name)) {
        value.expression.column = columns.store(*value.column, type, syntax.at);
        return std::move(value.expression);
    }
    if (is_spelt_out(value) && (value.type != type || syntax.form == Syntax::Form::text)) {
        if (type == Type::name) return as_name(value, columns, beside);
        if (const auto meaning = value_of_word(to_lower(syntax.text), type)) return Expression::number(*meaning);
    }
    if (value.type == Type::word && type != Type::weekday && type != Type::role)
        throw unknown_word(syntax, value.scope, columns);
    if (value.type != type && !is_same_number(value, type)) throw mismatch(value, type);
    if (type == Type::time && syntax.form == Syntax::Form::clock && syntax.value > minutes_per_day)
        throw Fault(syntax.at, fmt::format("'{}' is no time of day; those end at 24:00", shorten(syntax.text)));
    return std::move(value.expression);
}

}  // namespace crewpair::language
