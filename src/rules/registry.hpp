#pragma once

#include <span>

#include "rules/rule.hpp"

namespace crewpair {

// Each is defined in the file of its name.
[[nodiscard]] RuleType duty_table_rule();
[[nodiscard]] RuleType landings_rule();
[[nodiscard]] RuleType rest_per_duty_rule();
[[nodiscard]] RuleType short_connection_rule();

[[nodiscard]] inline std::span<const RuleType> rule_types() {
    static const std::vector<RuleType> types{duty_table_rule(), landings_rule(), rest_per_duty_rule(),
                                             short_connection_rule()};
    return types;
}

}  // namespace crewpair
