#pragma once

#include <span>

#include "io/language/columns.hpp"
#include "io/language/rule_section.hpp"

namespace crewpair::language {

struct CompiledRules {
    HouseRules house;
    /// The cells of the tables that the rules read, by leg and by airport.
    std::vector<CsvColumn> flight_columns;
    std::vector<CsvColumn> airport_columns;
};

/// What the rules of `file` mean on an instance that has its legs and bases. Throws InputError, with the first fault
/// of each rule.
[[nodiscard]] CompiledRules compile_rules(std::span<const WrittenRule> rules, const std::filesystem::path& file,
                                          const Instance& instance, const SourceTables& tables, const Reading& reading);

}  // namespace crewpair::language
