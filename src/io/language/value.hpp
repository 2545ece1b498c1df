#pragma once

#include "io/language/columns.hpp"
#include "io/language/syntax.hpp"

namespace crewpair::language {

/// A part of a rule whose type its surroundings may still change: 737 may be a number or a fleet, 14:00 a duration or
/// a time of day, and a column whatever its cells allow.
struct Value {
    Type type;
    /// Of a column, it lacks the column's number.
    Expression expression;
    const Syntax* syntax;
    /// The kind of unit that it speaks of.
    Unit scope;
    /// Set if it is a column, or the name of an airport, a base, a fleet, a tail or a leg.
    Column* column = nullptr;
    /// Of a single comparison: the type of its sides.
    Type compared = Type::number;
};

}  // namespace crewpair::language
