#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/language/tokens.hpp"

namespace crewpair::language {

/// An expression as it is written, before its names mean anything.
struct Syntax {
    enum class Form : std::uint8_t {
        number,
        duration,
        clock,
        date,
        text,
        /// Only a part of a path, or the units of an aggregate.
        word,
        /// Words joined by dots, or just one. column("Header") is a part of the form `text`.
        path,
        /// Of the function `text`.
        call,
        /// The aggregate `text`. Its operands are the units, the amount if it is a sum, and any condition.
        aggregate,
        /// Its operand for each `value` minutes.
        rate,
        minus,
        /// These two have their symbol as `text`.
        arithmetic,
        comparison,
        /// The first operand is among the others.
        among,
        between,
        negation,
        all,
        any,
        choice,
    };

    Form form = Form::number;
    /// Of an operator's own symbol, and otherwise of the first token.
    Position at;
    std::string text = {};
    double value = 0;
    std::vector<Syntax> operands = {};
    int height = 1;

    /// Whether it is one token that could be a name, as LAS, 737 and 73H could.
    [[nodiscard]] bool is_bare() const {
        const bool is_one_token = form == Form::number || form == Form::duration || form == Form::path;
        return is_one_token && !text.empty() && text.find(' ') == std::string::npos;
    }
};

/// There must be a token. Throws Fault.
[[nodiscard]] Syntax parse_expression(std::vector<Token> tokens);

}  // namespace crewpair::language
