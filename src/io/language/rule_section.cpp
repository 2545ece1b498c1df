#include "io/language/rule_section.hpp"

#include <algorithm>
#include <array>

#include "io/language/sizes.hpp"
#include "io/language/vocabulary.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"
#include "model/keyed_rules.hpp"

namespace crewpair::language {
namespace {

const std::vector<std::string> section_keys{"each", "when", "require", "forbid", "price"};

/// The violations and costs that the checker reports, but for those that are named after a key.
constexpr auto reported_names = std::to_array<std::string_view>({"base_to_base",
                                                                 "base_fleet",
                                                                 "continuity",
                                                                 "rest_at_base",
                                                                 "deadhead_only",
                                                                 "operated_once",
                                                                 "unknown_leg",
                                                                 "unknown_base",
                                                                 "no_layovers",
                                                                 "ground_transfer",
                                                                 "max_landings",
                                                                 "max_pairing_landings",
                                                                 "rest_per_duty",
                                                                 duty_table_name,
                                                                 "pay",
                                                                 "per_diem",
                                                                 "hotels",
                                                                 "deadheads",
                                                                 "aircraft_changes",
                                                                 short_connections_name,
                                                                 "ground_transfers",
                                                                 "base_excess",
                                                                 "base_shortfall",
                                                                 "crew_excess",
                                                                 "pairing_excess",
                                                                 "uncovered",
                                                                 "cost",
                                                                 "avoidable_cost"});

bool is_built_in(const std::string& name) {
    const auto keys = parameters();
    return std::count(reported_names.begin(), reported_names.end(), name) > 0 || name.starts_with("far117_") ||
           name.starts_with("easa_") || std::any_of(keys.begin(), keys.end(), [&](const Parameter& key) {
               return !key.is_cost() && key.key == name;
           });
}

Unit unit_in(const std::vector<Token>& tokens) {
    if (tokens.size() > 1) throw Fault(tokens[1].at, "'each' takes one word; a condition goes under 'when'");
    const std::string word = to_lower(tokens[0].text);
    const auto found = std::find(unit_names().begin(), unit_names().end(), word);
    if (found != unit_names().end()) return static_cast<Unit>(found - unit_names().begin());
    throw Fault(tokens[0].at, fmt::format("'each' must be leg, connection, duty, layover, pairing or plan, not '{}'{}",
                                          shorten(word), did_you_mean(word == "duties" ? "duty" : word, unit_names())));
}

}  // namespace

void RuleSection::check_name(std::span<const WrittenRule> earlier) const {
    const std::string& name = rule_.name;
    const auto is_odd = [](char c) { return !is_word_character(c) || (c & 0x80) != 0; };
    if (name.empty() || name.size() > sizes::name_bytes || std::any_of(name.begin(), name.end(), is_odd)) {
        throw Fault(rule_.at, fmt::format("the name of a rule is up to {} letters, digits and underscores, as in "
                                          "long_rest, not '{}'",
                                          sizes::name_bytes, shorten(name)));
    }
    if (is_built_in(to_lower(name))) {
        throw Fault(
            rule_.at,
            fmt::format("'{0}' is kept for a built-in rule or cost; choose another name, such as our_{0}", name));
    }
    for (const WrittenRule& other : earlier) {
        if (to_lower(other.name) == to_lower(name))
            throw Fault(rule_.at,
                        fmt::format("the rule '{}' is repeated; it is first on line {}", name, other.at.line));
    }
}

void RuleSection::read(std::string_view line, int number) {
    try {
        read_line(line, number);
    } catch (const Fault&) {
        is_faulty_ = true;
        open_key_.clear();
        throw;
    }
}

void RuleSection::read_line(std::string_view line, int number) {
    const auto indent = static_cast<std::size_t>(trim(line).data() - line.data());
    const std::size_t sign = line.find_first_of("=:");
    const std::string key = to_lower(trim(line.substr(0, sign)));
    const bool has_key = sign != std::string_view::npos && !line.substr(sign).starts_with("==") &&
                         std::all_of(key.begin(), key.end(), is_word_character);
    const bool is_known = has_key && std::count(section_keys.begin(), section_keys.end(), key) > 0;
    if (!is_known && open_indent_ != std::string_view::npos && indent > open_indent_) {
        if (!open_key_.empty()) add_tokens(line, number, indent, entries_.at(open_key_).tokens);
        return;
    }
    const Position at{number, column_of(line, indent)};
    open_indent_ = indent;
    if (!has_key) throw Fault(at, "expected 'key = value'; indent this line if it goes on with the value above");
    if (!is_known) {
        throw Fault(at, fmt::format("a rule has no key '{}'{}", shorten(key),
                                    did_you_mean(key, section_keys,
                                                 "; its keys are each, when, require, forbid and price, and those of "
                                                 "[rules] need that header above them")));
    }
    const auto [entry, is_new] = entries_.try_emplace(key, Entry{at});
    if (!is_new) throw Fault(at, fmt::format("'{}' is repeated; it is first on line {}", key, entry->second.at.line));
    open_key_ = key;
    add_tokens(line, number, sign + 1, entry->second.tokens);
}

std::optional<Syntax> RuleSection::value_under(const std::string& key) {
    const auto found = entries_.find(key);
    if (found == entries_.end()) return std::nullopt;
    return parse_expression(std::move(found->second.tokens));
}

WrittenRule RuleSection::finish() && {
    if (is_faulty_) return std::move(rule_);
    for (const auto& [key, entry] : entries_) {
        if (entry.tokens.empty()) throw Fault(entry.at, fmt::format("'{}' has no value", key));
    }
    if (!entries_.contains("each"))
        throw Fault(rule_.at, "the rule needs 'each', which is leg, connection, duty, layover, pairing or plan");
    if (entries_.contains("require") && entries_.contains("forbid"))
        throw Fault(entries_.at("forbid").at, "a rule has 'require' or 'forbid', not both; make it two rules");
    rule_.unit = unit_in(entries_.at("each").tokens);
    rule_.when = value_under("when");
    rule_.requirement = value_under("require");
    if (auto forbidden = value_under("forbid")) {
        Syntax negation{Syntax::Form::negation, forbidden->at};
        negation.operands.push_back(std::move(*forbidden));
        rule_.requirement = std::move(negation);
    }
    rule_.price = value_under("price");
    if (!rule_.requirement && !rule_.price) throw Fault(rule_.at, "the rule needs 'require', 'forbid' or 'price'");
    return std::move(rule_);
}

}  // namespace crewpair::language
