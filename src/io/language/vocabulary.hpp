#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/language/type.hpp"
#include "model/expression.hpp"

// The words of the language that mean the same on every schedule. All are in lower case.
namespace crewpair::language {

/// Where the names that an attribute takes come from.
enum class NameSource : std::uint8_t { none, airport, base, fleet, tail, id };

struct Attribute {
    std::string name;
    Type type;
    /// That of a name lacks its column.
    Expression expression;
    NameSource names = NameSource::none;
};

/// By Unit.
[[nodiscard]] const std::vector<std::string>& unit_names();
[[nodiscard]] const std::vector<std::string>& plural_unit_names();
[[nodiscard]] inline const std::string& name_of(Unit unit) {
    return unit_names()[static_cast<std::size_t>(unit)];
}
/// Whether an aggregate in a rule on `outer` may run over `inner`.
[[nodiscard]] bool lies_within(Unit inner, Unit outer);

[[nodiscard]] const std::vector<Attribute>& attributes_of(Unit unit);
/// Null if the unit has none of that name.
[[nodiscard]] const Attribute* find_attribute(Unit unit, std::string_view name);
/// The words for a unit's first and last leg, or none.
[[nodiscard]] std::vector<std::string> ends_of(Unit unit);

/// The value of a word as a condition, a weekday or a role.
[[nodiscard]] std::optional<double> value_of_word(std::string_view word, Type type);
/// The words that have one.
[[nodiscard]] std::vector<std::string> words_of(Type type);

}  // namespace crewpair::language
