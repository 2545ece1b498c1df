#include "io/schedule/rules_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "model/limits.hpp"
#include "rules/registry.hpp"

namespace crewpair {
namespace {

constexpr std::string_view hotels = "hotel_by_airport";
constexpr std::string_view connections = "min_connection_by_airport";
constexpr std::string_view trip_lengths = "max_pairings_by_days";
constexpr std::string_view fleet_families = "fleet_families";
/// It stands before the name in the header of a fleet's section.
constexpr std::string_view fleet_word = "fleet";
constexpr std::array regulation_names{"none", "far117"};
constexpr std::array keys_of_regulation{"fdp_margin", "block_margin", "rest_facility"};
constexpr double most_calendar_days = 32;
constexpr double most_pairings = 1e9;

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
    std::string keys = fmt::format("{}, {}", WrittenRules::no_layovers_key, WrittenRules::regulation_key);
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

/// A name may hold blanks if commas set the names apart.
std::vector<std::string> fleets_of(std::string_view list) {
    if (list.find(',') == std::string_view::npos) return items_of(list);
    std::vector<std::string> names;
    for (const std::string_view item : split(list, ',')) {
        if (!trim(item).empty()) names.emplace_back(trim(item));
    }
    return names;
}

std::string_view unquoted(std::string_view text) {
    const bool is_quoted = text.size() >= 2 && text.front() == text.back() && (text[0] == '"' || text[0] == '\'');
    return is_quoted ? text.substr(1, text.size() - 2) : text;
}

struct RulesLine {
    const std::filesystem::path& file;
    int number;
    std::optional<char> decimal_mark;

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(file, number, cause); }

    /// Minutes may be given in the form 9:30. They are whole numbers, but for credit.
    [[nodiscard]] double value(const RuleKey& key, std::string_view text) const {
        text = unquoted(text);
        WrittenNumber written(text, decimal_mark);
        const auto parts = split(text, ':');
        const bool may_be_time = key.is_whole_number || (key.name.ends_with("_credit") && key.most > 1);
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

double regulation_number(const RulesLine& line, std::string_view text) {
    const auto* const found = std::find(regulation_names.begin(), regulation_names.end(), simplify(text));
    if (found == regulation_names.end())
        line.fail(fmt::format("'regulation' must be far117 or none, not '{}'", shorten(text)));
    return static_cast<double>(found - regulation_names.begin());
}

WrittenRules::Setting read_setting(const RulesLine& line, const std::string& key, std::string_view text) {
    WrittenRules::Setting setting{line.number, key};
    const auto known = parameters();
    const auto parameter = std::find_if(known.begin(), known.end(), [&](const Parameter& p) { return p.key == key; });
    if (key == WrittenRules::no_layovers_key) {
        setting.airports = items_of(to_lower(text));
    } else if (key == WrittenRules::regulation_key) {
        setting.value = regulation_number(line, text);
    } else if (parameter != known.end()) {
        setting.parameter = &*parameter;
        setting.value = line.value({key, parameter->least, parameter->most, parameter->is_whole_number()}, text);
        if (std::count(keys_of_regulation.begin(), keys_of_regulation.end(), key) > 0)
            setting.needs = WrittenRules::regulation_key;
    } else if (const RuleKey* rule_key = find_rule_key(key)) {
        setting.value = line.value(*rule_key, text);
        setting.needs = rule_key->needs;
    } else {
        line.fail(fmt::format("unknown key '{}'; the keys are {}", shorten(key), known_keys()));
    }
    if (key == "deadhead_credit" &&
        std::round(setting.value * limits::credit_steps) / limits::credit_steps != setting.value)
        line.fail(fmt::format("'{}' may have four decimals at most, not '{}'", key, shorten(text)));
    return setting;
}

/// Takes the lines of a file in turn.
class RulesParser {
public:
    explicit RulesParser(WrittenRules& written) : written_(written) {}

    void read(const RulesLine& line, std::string_view text) {
        if (text.starts_with('[') && text.ends_with(']')) return read_header(line, text.substr(1, text.size() - 2));
        const std::size_t equals = text.find('=') != std::string_view::npos ? text.find('=') : text.find(':');
        if (equals == std::string_view::npos) line.fail(fmt::format("expected 'key = value', not '{}'", shorten(text)));
        const std::string_view name = trim(text.substr(0, equals));
        const std::string_view value = trim(text.substr(equals + 1));
        if (is_table(section_)) return read_table_row(line, name, value);
        if (section_ == fleet_families) return read_family(line, name, value);
        if (section_ == trip_lengths) return read_trip_length(line, name, value);
        if (section_ == hotels || section_ == connections) return read_airport(line, to_lower(name), value);
        const std::string key = as_key(name);
        claim(line, key);
        if (fleet_ != nullptr && key == "one_fleet") line.fail("'one_fleet' holds for all fleets; move it to [rules]");
        (fleet_ == nullptr ? written_.common : fleet_->settings).push_back(read_setting(line, key, value));
    }

private:
    /// Any plain key may stand under [rules] or [costs], so neither needs to be remembered.
    void read_header(const RulesLine& line, std::string_view name) {
        section_ = as_key(name);
        fleet_ = nullptr;
        if (section_ == "rules" || section_ == "costs") section_.clear();
        if (section_.empty() || section_ == hotels || section_ == connections || section_ == trip_lengths ||
            section_ == fleet_families || is_table(section_))
            return;
        if (section_.starts_with(fmt::format("{}_", fleet_word)) && section_.size() > fleet_word.size() + 1)
            return enter_fleet(line, trim(trim(name).substr(fleet_word.size() + 1)));
        std::string known = fmt::format("[rules], [costs], [{}], [{}], [{}], [{}], [{} NAME]", hotels, connections,
                                        trip_lengths, fleet_families, fleet_word);
        for (const RuleType& type : rule_types()) known += type.table.empty() ? "" : fmt::format(", [{}]", type.table);
        throw FatalInputError(line.file, line.number,
                              fmt::format("unknown section [{}]; there are {}", shorten(name), known));
    }

    void enter_fleet(const RulesLine& line, std::string_view name) {
        section_ = fmt::format("{} {}", fleet_word, to_lower(name));
        for (WrittenRules::FleetSection& section : written_.by_fleet) {
            if (to_lower(section.name) == to_lower(name)) fleet_ = &section;
        }
        if (fleet_ != nullptr) return;
        written_.by_fleet.push_back({line.number, std::string(name)});
        fleet_ = &written_.by_fleet.back();
    }

    /// A section has each key once.
    void claim(const RulesLine& line, const std::string& key) {
        const auto [first, is_new] = line_of_key_.try_emplace({section_, key}, line.number);
        if (!is_new) line.fail(fmt::format("'{}' is repeated; it is first on line {}", shorten(key), first->second));
    }

    void read_airport(const RulesLine& line, const std::string& airport, std::string_view value) {
        claim(line, airport);
        const bool is_hotel = section_ == hotels;
        written_.by_airport.push_back(
            {line.number, airport, is_hotel, line.value({section_, 0, is_hotel ? 1e9 : 1e6, !is_hotel}, value)});
    }

    /// A name, be it a fleet's or a family's, belongs to one family.
    void read_family(const RulesLine& line, std::string_view name, std::string_view members) {
        FleetFamily family{line.number, std::string(name), fleets_of(members)};
        if (name.empty() || family.members.empty()) line.fail("a family needs a name and fleets, as in A320 = 319 320");
        std::set<std::string> names{to_lower(name)};
        for (const std::string& member : family.members) names.insert(to_lower(member));
        for (const std::string& one : names) claim(line, one);
        written_.families.push_back(std::move(family));
    }

    void read_trip_length(const RulesLine& line, std::string_view days, std::string_view most) {
        const TripLengthLimit limit{static_cast<int>(line.value({"days", 1, most_calendar_days}, days)),
                                    line.value({section_, 0, most_pairings}, most)};
        claim(line, std::to_string(limit.days));
        auto& mix = written_.mix;
        mix.insert(std::find_if(mix.begin(), mix.end(), [&](const auto& other) { return other.days > limit.days; }),
                   limit);
    }

    void read_table_row(const RulesLine& line, std::string_view time, std::string_view values) {
        TimedRow row{parse_time(time, TimeCell::time).value_or(WrittenTime()).time.value_or(-1), {}};
        if (row.from < 0 || row.from >= minutes_per_day || time.size() < 4) {
            line.fail(fmt::format("'{}' is not a time of day, such as 05:00", shorten(time)));
        }
        for (const std::string& item : items_of(values)) row.values.push_back(line.value({section_, 1, 1e6}, item));
        if (row.values.empty() || !std::is_sorted(row.values.rbegin(), row.values.rend())) {
            line.fail("a row needs its limits for one leg, two legs and so on, which may not rise");
        }
        std::vector<TimedRow>& rows = written_.tables[section_];
        if (!rows.empty() && rows.back().from >= row.from)
            line.fail("the rows must be in order of time, from midnight on");
        rows.push_back(std::move(row));
    }

    WrittenRules& written_;
    std::string section_;
    /// Null outside a fleet's section.
    WrittenRules::FleetSection* fleet_ = nullptr;
    /// By section and key.
    std::map<std::pair<std::string, std::string>, int> line_of_key_;
};

}  // namespace

WrittenRules read_rules_file(const std::filesystem::path& file, const Reading& reading) {
    const std::string content = read_text(file, reading);
    WrittenRules written;
    written.file = file;
    RulesParser parser(written);
    ErrorList errors;
    RulesLine line{file, 0, reading.decimal_mark};
    for (const std::string_view raw : split(content, '\n')) {
        ++line.number;
        const std::string_view text = trim(raw.substr(0, raw.find_first_of("#;")));
        if (!text.empty()) errors.attempt([&] { parser.read(line, text); });
    }
    errors.throw_if_any();
    written.check();
    return written;
}

}  // namespace crewpair
