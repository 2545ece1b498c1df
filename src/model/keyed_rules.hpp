#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "model/house_rules.hpp"
#include "model/rules.hpp"

// The house rules that have a key of their own in a rules file.
namespace crewpair {

/// A key of a rules file. Its value is in ExtraRules::numbers, if the file has it.
struct RuleKey {
    std::string_view name;
    double least;
    double most;
    bool is_whole_number = true;
    /// A key that must be given with this one.
    std::string_view needs = {};
};

/// The section whose rows are times of day with the longest duties by their legs. They are in ExtraRules::tables.
inline constexpr std::string_view duty_table_name = "max_duty_by_report";
/// The longest ground transfer that a regulation does not count as duty. It stands for no house rule.
inline constexpr std::string_view local_transfer_key = "max_local_transfer";
/// The name under which the penalties for short connections are reported.
inline constexpr std::string_view short_connections_name = "short_connections";

[[nodiscard]] std::span<const RuleKey> rule_keys();

/// What the keys and the table of these rules stand for, and then the rules that are spelt out.
[[nodiscard]] std::vector<HouseRule> house_rules_under(const Rules& rules, const HouseRules& spelt_out);

}  // namespace crewpair
