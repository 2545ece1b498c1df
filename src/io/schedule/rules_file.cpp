#include "io/schedule/rules_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "rules/registry.hpp"

namespace crewpair {
namespace {

constexpr std::string_view hotels = "hotel_by_airport";
constexpr std::string_view connections = "min_connection_by_airport";
constexpr std::string_view no_layovers = "no_layovers";

bool is_table(std::string_view section) {
    const auto types = rule_types();
    return !section.empty() &&
           std::any_of(types.begin(), types.end(), [&](const RuleType& type) { return type.table == section; });
}

const RuleKey* find_rule_key(std::string_view name) {
    for (const RuleType& type : rule_types()) {
        for (const RuleKey& key : type.keys) {
            if (key.name == name) return &key;
        }
    }
    return nullptr;
}

std::string known_keys() {
    std::string keys(no_layovers);
    for (const Parameter& parameter : parameters()) keys += fmt::format(", {}", parameter.key);
    for (const RuleType& type : rule_types()) {
        for (const RuleKey& key : type.keys) keys += fmt::format(", {}", key.name);
    }
    return keys;
}

/// "Min Rest" and "min-rest" are min_rest.
std::string as_key(std::string_view text) {
    std::string key = to_lower(trim(text));
    std::replace_if(
        key.begin(), key.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
    return key;
}

/// Set apart by commas or blanks.
std::vector<std::string> items_of(std::string_view list) {
    std::string spaced(list);
    std::replace_if(
        spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == '\t'; }, ' ');
    std::vector<std::string> items;
    for (const std::string_view item : split(spaced, ' ')) {
        if (!item.empty()) items.emplace_back(item);
    }
    return items;
}

}  // namespace

struct RulesFile::Line {
    const std::filesystem::path& file;
    int number;
    std::optional<char> decimal_mark;

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(file, number, cause); }

    /// Minutes may be given in the form 9:30. They are whole numbers, but for credit.
    [[nodiscard]] double value(const RuleKey& key, std::string_view text) const {
        if (text.size() >= 2 && text.front() == text.back() && (text[0] == '"' || text[0] == '\''))
            text = text.substr(1, text.size() - 2);
        WrittenNumber written(text, decimal_mark);
        const auto parts = split(text, ':');
        const bool may_be_time = key.is_whole_number || key.name.ends_with("_credit");
        if (may_be_time && parts.size() == 2 && parts[1].size() == 2 && parts[1][0] <= '5') {
            const double minutes = parse_number(parts[1]).value_or(-1);
            if (minutes >= 0) written.value = parse_number(parts[0]).value_or(-1) * minutes_per_hour + minutes;
        }
        const double found = written.value.value_or(-1);
        if (found < key.least || found > key.most || (key.is_whole_number && found != std::floor(found))) {
            fail(fmt::format("'{}' must be a {}number from {} to {}, not '{}'{}", key.name,
                             key.is_whole_number ? "whole " : "", key.least, key.most, shorten(text),
                             written.advice()));
        }
        return found;
    }
};

RulesFile::RulesFile(std::filesystem::path file, const Reading& reading) : file_(std::move(file)) {
    const std::string content = read_text(file_, reading);
    ErrorList errors;
    Line line{file_, 0, reading.decimal_mark};
    for (const std::string_view raw : split(content, '\n')) {
        ++line.number;
        const std::string_view text = trim(raw.substr(0, raw.find_first_of("#;")));
        if (text.empty()) continue;
        errors.attempt([&] {
            if (text.starts_with('[') && text.ends_with(']'))
                return read_section(line, text.substr(1, text.size() - 2));
            const std::size_t equals = text.find('=') != std::string_view::npos ? text.find('=') : text.find(':');
            if (equals == std::string_view::npos)
                line.fail(fmt::format("expected 'key = value', not '{}'", shorten(text)));
            const std::string_view key = trim(text.substr(0, equals));
            if (is_table(section_)) return read_table_row(line, key, text.substr(equals + 1));
            read_setting(line, section_.empty() ? as_key(key) : to_lower(key), trim(text.substr(equals + 1)));
        });
    }
    errors.throw_if_any();
    check_together();
}

/// Any plain key may stand under [rules] or [costs], so neither needs to be remembered.
void RulesFile::read_section(const Line& line, std::string_view name) {
    section_ = as_key(name);
    if (section_ == "rules" || section_ == "costs") section_.clear();
    if (section_.empty() || section_ == hotels || section_ == connections || is_table(section_)) return;
    std::string known = fmt::format("[rules], [costs], [{}], [{}]", hotels, connections);
    for (const RuleType& type : rule_types()) known += type.table.empty() ? "" : fmt::format(", [{}]", type.table);
    throw FatalInputError(file_, line.number, fmt::format("unknown section [{}]; there are {}", shorten(name), known));
}

void RulesFile::read_setting(const Line& line, const std::string& key, std::string_view value) {
    const auto [first, is_new] = line_of_key_.try_emplace(section_.empty() ? key : section_ + ":" + key, line.number);
    if (!is_new) line.fail(fmt::format("'{}' is repeated; it is first on line {}", shorten(key), first->second));
    const auto known = parameters();
    const auto parameter = std::find_if(known.begin(), known.end(), [&](const Parameter& p) { return p.key == key; });
    if (!section_.empty()) {
        const bool is_hotel = section_ == hotels;
        by_airport_.push_back(
            {line.number, key, is_hotel, line.value({section_, 0, is_hotel ? 1e9 : 1e6, !is_hotel}, value)});
    } else if (key == no_layovers) {
        for (const std::string& airport : items_of(value))
            by_airport_.push_back({line.number, to_lower(airport), true, infinity});
    } else if (parameter != known.end()) {
        parameter->set(
            rules_, costs_,
            line.value({parameter->key, parameter->least, parameter->most, parameter->is_whole_number()}, value));
    } else if (const RuleKey* rule_key = find_rule_key(key)) {
        extra_.numbers[key] = line.value(*rule_key, value);
    } else {
        line.fail(fmt::format("unknown key '{}'; the keys are {}", shorten(key), known_keys()));
    }
}

void RulesFile::read_table_row(const Line& line, std::string_view time, std::string_view values) {
    TimedRow row{parse_time(time, TimeCell::time).value_or(WrittenTime()).time.value_or(-1), {}};
    if (row.from < 0 || row.from >= minutes_per_day || time.size() < 4) {
        line.fail(fmt::format("'{}' is not a time of day, such as 05:00", shorten(time)));
    }
    for (const std::string& item : items_of(values)) row.values.push_back(line.value({section_, 1, 1e6}, item));
    if (row.values.empty() || !std::is_sorted(row.values.rbegin(), row.values.rend())) {
        line.fail("a row needs its limits for one leg, two legs and so on, which may not rise");
    }
    std::vector<TimedRow>& rows = extra_.tables[section_];
    if (!rows.empty() && rows.back().from >= row.from) line.fail("the rows must be in order of time, from midnight on");
    rows.push_back(std::move(row));
}

void RulesFile::check_together() const {
    for (const auto& [name, value] : extra_.numbers) {
        const std::string_view needs = find_rule_key(name)->needs;
        if (needs.empty() || extra_.numbers.contains(needs)) continue;
        throw InputError(file_, line_of_key_.at(name), fmt::format("'{}' has no effect without '{}'", name, needs));
    }
    for (const AirportSetting& setting : by_airport_) {
        if (setting.is_hotel ||
            !rules_.is_layover(std::max(static_cast<Minutes>(setting.value), rules_.min_connection) - 1))
            continue;
        throw InputError(file_, setting.line, "with connection times by airport, none may be longer than a layover");
    }
}

void RulesFile::apply(Instance& instance, const Reading& reading) const {
    instance.rules = rules_;
    instance.costs = costs_;
    instance.rules.extra = extra_;
    if (by_airport_.empty()) return;
    const auto& names = instance.airport_names;
    instance.rules.extra.airports.assign(names.size(), {rules_.min_connection, costs_.hotel});
    for (const AirportSetting& setting : by_airport_) {
        const auto found = std::find_if(names.begin(), names.end(),
                                        [&](const std::string& name) { return to_lower(name) == setting.airport; });
        if (found == names.end()) {
            reading.warn(fmt::format("{}:{}: no flight leaves or reaches '{}'", file_.string(), setting.line,
                                     shorten(setting.airport)));
            continue;
        }
        AirportTerms& terms = instance.rules.extra.airports[found - names.begin()];
        if (!setting.is_hotel) terms.min_connection = static_cast<Minutes>(setting.value);
        if (setting.is_hotel && terms.hotel < infinity) terms.hotel = setting.value;
    }
}

}  // namespace crewpair
