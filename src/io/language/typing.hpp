#pragma once

#include "io/language/value.hpp"

namespace crewpair::language {

/// Resolves the names of an expression on this kind of unit, checks its units of measure, and lowers it. The syntax
/// must outlive the value. Throws Fault, or InputError at a column's cell.
[[nodiscard]] Value lower(const Syntax& syntax, Unit scope, Columns& columns);

}  // namespace crewpair::language
