#pragma once

#include "io/language/value.hpp"

namespace crewpair::language {

/// The attribute or the column that a path names in a unit. A single word that names neither has the type `word`.
/// Throws Fault.
[[nodiscard]] Value resolve_path(const Syntax& path, Unit scope, Columns& columns);

/// Says that the first word of the path means nothing in the unit, and what may have been meant.
[[nodiscard]] Fault unknown_word(const Syntax& path, Unit scope, const Columns& columns);

/// Whether a word that is not a name of the schedule is more likely meant as an attribute or a column.
[[nodiscard]] bool resembles_attribute(const std::string& word, Unit scope, const Columns& columns);

}  // namespace crewpair::language
