#include "io/language/syntax.hpp"

#include <algorithm>

#include "io/language/sizes.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair::language {
namespace {

using Form = Syntax::Form;

const std::vector<std::string> keywords{"and",  "or",   "not",   "in",   "between", "if",
                                        "then", "else", "where", "over", "per"};
const std::vector<std::string> time_units{"min", "minute", "minutes", "hour", "hours", "day", "days"};

bool is_keyword(const Token& token) {
    return token.kind == Token::Kind::word && std::count(keywords.begin(), keywords.end(), to_lower(token.text)) > 0;
}

void append(Syntax& parent, Syntax operand) {
    parent.height = std::max(parent.height, operand.height + 1);
    if (parent.height > sizes::height)
        throw Fault(parent.at, fmt::format("over {} operations build on one another here", sizes::height));
    parent.operands.push_back(std::move(operand));
}

template <class... Operands>
Syntax node(Form form, const Token& token, Operands... operands) {
    Syntax made{form, token.at, token.text, token.value};
    (append(made, std::move(operands)), ...);
    return made;
}

/// Recursive descent, with one function for each strength of binding from the weakest down.
class ExpressionParser {
public:
    explicit ExpressionParser(std::vector<Token> tokens) : tokens_(std::move(tokens)) {
        const Token& last = tokens_.back();
        const int quotes = last.kind == Token::Kind::text ? 2 : 0;
        const Position end{last.at.line, last.at.column + column_of(last.text, last.text.size()) - 1 + quotes};
        tokens_.push_back({Token::Kind::end, end});
    }

    Syntax whole() {
        Syntax all = expression();
        if (peek().kind != Token::Kind::end) fail_expecting("an operator or the end of the value");
        return all;
    }

private:
    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
    }
    const Token& take() { return tokens_[next_++]; }

    [[nodiscard]] bool sees(std::string_view text, std::size_t ahead = 0) const {
        const Token& token = peek(ahead);
        return (token.kind == Token::Kind::word || token.kind == Token::Kind::symbol) && to_lower(token.text) == text;
    }

    bool accept(std::string_view text) {
        const bool is_there = sees(text);
        if (is_there) ++next_;
        return is_there;
    }

    void expect(std::string_view text) {
        if (!accept(text)) fail_expecting(fmt::format("'{}'", text));
    }

    [[nodiscard]] std::string advice_on_next() const {
        if (sees("over")) return "; only sum(AMOUNT over UNITS) takes it, and any(UNITS where ...) tests each unit";
        if (sees("where")) return "; it belongs in count(), sum() or any(), and a rule's own condition under 'when'";
        if (sees("is")) return "; write '=='";
        if (peek().kind != Token::Kind::word || is_keyword(peek())) return "";
        const bool follows_number = next_ > 0 && tokens_[next_ - 1].kind == Token::Kind::number;
        std::string of_keyword = did_you_mean(peek().text, keywords);
        if (!follows_number) return of_keyword;
        return did_you_mean(peek().text, time_units,
                            of_keyword.empty() ? "; the units are min, h and days, and a count has none" : of_keyword);
    }

    [[noreturn]] void fail_expecting(std::string_view wanted) const {
        if (peek().kind == Token::Kind::end)
            throw Fault(peek().at,
                        fmt::format("expected {}, but the value ends; indent a line to go on with it", wanted));
        throw Fault(peek().at, fmt::format("expected {}, not '{}'{}", wanted, shorten(peek().text), advice_on_next()));
    }

    /// Every recursion passes through here.
    Syntax nested(Syntax (ExpressionParser::*parse)()) {
        if (++depth_ > sizes::nesting)
            throw Fault(peek().at, fmt::format("the expression is nested over {} deep", sizes::nesting));
        Syntax inner = (this->*parse)();
        --depth_;
        return inner;
    }

    Syntax expression() { return nested(&ExpressionParser::disjunction); }

    Syntax joined(Form form, std::string_view word, Syntax (ExpressionParser::*part)()) {
        Syntax first = (this->*part)();
        if (!sees(word)) return first;
        Syntax all = node(form, peek(), std::move(first));
        while (accept(word)) append(all, (this->*part)());
        return all;
    }

    Syntax disjunction() { return joined(Form::any, "or", &ExpressionParser::conjunction); }
    Syntax conjunction() { return joined(Form::all, "and", &ExpressionParser::negation); }

    Syntax negation() {
        if (!sees("not")) return comparison();
        const Token& word = take();
        return node(Form::negation, word, nested(&ExpressionParser::negation));
    }

    [[nodiscard]] bool sees_comparison() const {
        return sees("<") || sees("<=") || sees(">") || sees(">=") || sees("==") || sees("!=");
    }

    Syntax comparison() {
        Syntax left = terms();
        if (sees("not") && (sees("in", 1) || sees("between", 1))) {
            const Token& word = take();
            return node(Form::negation, word, membership(std::move(left)));
        }
        if (sees("in") || sees("between")) return membership(std::move(left));
        if (!sees_comparison()) return left;
        const Token& symbol = take();
        Syntax compared = node(Form::comparison, symbol, std::move(left), terms());
        if (sees_comparison()) throw Fault(peek().at, "comparisons cannot be chained; join two of them with 'and'");
        return compared;
    }

    Syntax membership(Syntax left) {
        const Form form = sees("in") ? Form::among : Form::between;
        Syntax test = node(form, take(), std::move(left));
        if (form == Form::among) return with_list(std::move(test));
        append(test, terms());
        expect("and");
        append(test, terms());
        return test;
    }

    Syntax with_list(Syntax head) {
        expect("(");
        do {
            append(head, expression());
        } while (accept(","));
        if (!accept(")")) fail_expecting("',' or ')'");
        return head;
    }

    Syntax chain(std::string_view one, std::string_view other, Syntax (ExpressionParser::*part)()) {
        Syntax left = (this->*part)();
        while (sees(one) || sees(other)) {
            const Token& symbol = take();
            left = node(Form::arithmetic, symbol, std::move(left), (this->*part)());
        }
        return left;
    }

    Syntax terms() { return chain("+", "-", &ExpressionParser::factors); }
    Syntax factors() { return chain("*", "/", &ExpressionParser::factor); }

    [[nodiscard]] std::optional<double> unit_ahead() const {
        return peek().kind == Token::Kind::word ? minutes_in(peek().text) : std::nullopt;
    }

    Syntax factor() {
        if (sees("-")) {
            const Token& sign = take();
            return node(Form::minus, sign, nested(&ExpressionParser::factor));
        }
        Syntax amount = primary();
        if (!sees("per")) return amount;
        Syntax rate = node(Form::rate, take(), std::move(amount));
        const auto unit = unit_ahead();
        if (!unit) {
            throw Fault(peek().at, fmt::format("'per' takes minute, hour or day{}",
                                               did_you_mean(peek().text, time_units,
                                                            "; a price for each of something else is a plain number")));
        }
        ++next_;
        rate.value = *unit;
        return rate;
    }

    Syntax primary() {
        switch (peek().kind) {
            case Token::Kind::number:
                return number();
            case Token::Kind::duration:
                return node(Form::duration, take());
            case Token::Kind::clock:
                return node(Form::clock, take());
            case Token::Kind::date:
                return node(Form::date, take());
            case Token::Kind::text:
                return node(Form::text, take());
            default:
                break;
        }
        if (accept("(")) {
            Syntax inner = expression();
            expect(")");
            return inner;
        }
        if (sees("if")) return choice();
        if (peek().kind != Token::Kind::word || is_keyword(peek())) fail_expecting("a value");
        if (!sees("(", 1) || sees("column")) return path();
        if (sees("count") || sees("sum") || sees("any")) return aggregate();
        if (sees("where", 3) || (sees("over", 3) && !sees("min") && !sees("max"))) {
            throw Fault(peek().at,
                        fmt::format("'{}' is no aggregate{}", shorten(peek().text),
                                    did_you_mean(peek().text, std::vector<std::string>{"count", "sum", "any"},
                                                 "; there are count, sum and any")));
        }
        return with_list(node(Form::call, take()));
    }

    Syntax number() {
        Syntax literal = node(Form::number, take());
        if (const auto unit = unit_ahead()) {
            literal.form = Form::duration;
            literal.value *= *unit;
            literal.text += fmt::format(" {}", take().text);
        }
        return literal;
    }

    /// Tells if(c, a, b) from if (c) then a else b.
    [[nodiscard]] bool sees_list() const {
        if (!sees("(")) return false;
        int open = 1;
        for (std::size_t ahead = 1; open > 0 && peek(ahead).kind != Token::Kind::end; ++ahead) {
            if (open == 1 && sees(",", ahead)) return true;
            open += (sees("(", ahead) ? 1 : 0) - (sees(")", ahead) ? 1 : 0);
        }
        return false;
    }

    Syntax choice() {
        Syntax chosen = node(Form::choice, take());
        const bool is_call = sees_list();
        if (is_call) expect("(");
        append(chosen, expression());
        expect(is_call ? "," : "then");
        append(chosen, expression());
        expect(is_call ? "," : "else");
        append(chosen, expression());
        if (is_call) expect(")");
        return chosen;
    }

    Syntax path_part() {
        if (peek().kind != Token::Kind::word) fail_expecting("the name of an attribute or a column");
        if (!sees("column") || !sees("(", 1)) return node(Form::word, take());
        next_ += 2;
        if (peek().kind != Token::Kind::text) fail_expecting("a header in quotation marks");
        Syntax header = node(Form::text, take());
        expect(")");
        return header;
    }

    Syntax path() {
        Syntax parts = node(Form::path, peek());
        do {
            append(parts, path_part());
        } while (accept("."));
        if (parts.operands.size() > 1 || parts.operands[0].form == Form::text) parts.text.clear();
        return parts;
    }

    Syntax aggregate() {
        Syntax total = node(Form::aggregate, take());
        total.text = to_lower(total.text);
        expect("(");
        std::optional<Syntax> amount;
        if (total.text == "sum") {
            amount = expression();
            expect("over");
        }
        if (peek().kind != Token::Kind::word) fail_expecting("legs, connections, duties, layovers or pairings");
        append(total, node(Form::word, take()));
        if (amount) append(total, std::move(*amount));
        if (accept("where")) {
            append(total, expression());
        } else if (!sees(")")) {
            fail_expecting("'where' or ')'");
        }
        expect(")");
        return total;
    }

    std::vector<Token> tokens_;
    std::size_t next_ = 0;
    int depth_ = 0;
};

}  // namespace

Syntax parse_expression(std::vector<Token> tokens) {
    return ExpressionParser(std::move(tokens)).whole();
}

}  // namespace crewpair::language
