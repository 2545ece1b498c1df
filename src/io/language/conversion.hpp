#pragma once

#include "io/language/value.hpp"

// How the surroundings of a value settle its type.
namespace crewpair::language {

/// The type in which two values meet. With `are_amounts` they are ordered or added, so a column cannot hold names.
[[nodiscard]] Type common_type(const Value& a, const Value& b, bool are_amounts);

/// The value as that type. A name that is spelt out is looked for among those `beside` it. Throws Fault, or
/// InputError at a column's cell.
[[nodiscard]] Expression convert(Value value, Type type, Columns& columns, const Column* beside = nullptr);

}  // namespace crewpair::language
