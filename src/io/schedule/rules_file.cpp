#include "io/schedule/rules_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/language/sizes.hpp"
#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "model/keyed_rules.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

constexpr std::string_view hotels = "hotel_by_airport";
constexpr std::string_view connections = "min_connection_by_airport";
constexpr std::string_view trip_lengths = "max_pairings_by_days";
constexpr std::string_view fleet_families = "fleet_families";
constexpr std::string_view ground_transfers = "ground_transfers";
constexpr std::array row_sections{hotels, connections, trip_lengths, fleet_families, duty_table_name, ground_transfers};
// These stand before the name in the header of a section.
constexpr std::string_view fleet_word = "fleet";
constexpr std::string_view rule_word = "rule";
constexpr std::array regulation_names{"none", "far117", "easa"};
constexpr std::array keys_of_regulation{"fdp_margin", "block_margin", "rest_facility"};
constexpr double most_calendar_days = 32;
constexpr double most_pairings = 1e9;
constexpr double most_transfer_price = 1e9;

const RuleKey* find_rule_key(std::string_view name) {
    for (const RuleKey& key : rule_keys()) {
        if (key.name == name) return &key;
    }
    return nullptr;
}

std::string advice_on_key(std::string_view key) {
    std::vector<std::string> keys{std::string(WrittenRules::no_layovers_key),
                                  std::string(WrittenRules::regulation_key)};
    for (const Parameter& parameter : parameters()) keys.emplace_back(parameter.key);
    for (const RuleKey& known : rule_keys()) keys.emplace_back(known.name);
    return did_you_mean(key, keys, fmt::format("; the keys are {}", fmt::join(keys, ", ")));
}

std::string advice_on_section(std::string_view section) {
    std::vector<std::string> names{"rules", "costs"};
    names.insert(names.end(), row_sections.begin(), row_sections.end());
    return fmt::format("; there are [{}], [{} NAME], [{} NAME]{}", fmt::join(names, "], ["), fleet_word, rule_word,
                       did_you_mean(section, names));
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
        line.fail(fmt::format("'regulation' must be far117, easa or none, not '{}'", shorten(text)));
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
        line.fail(fmt::format("unknown key '{}'{}", shorten(key), advice_on_key(key)));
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

    void read(const RulesLine& line, std::string_view raw) {
        const std::string_view text = trim(raw.substr(0, raw.find_first_of("#;")));
        if (text.empty()) return;
        if (text.starts_with('[') && text.ends_with(']')) {
            finish_rule();
            errors_.attempt([&] { read_header(line, raw, text.substr(1, text.size() - 2)); });
        } else if (rule_) {
            attempt_on_rule([&](language::RuleSection& rule) { rule.read(raw, line.number); });
        } else {
            errors_.attempt([&] { read_row(line, text); });
        }
    }

    /// Throws InputError, with all the faults of the lines.
    void finish() {
        finish_rule();
        errors_.throw_if_any();
    }

private:
    template <class Read>
    void attempt_on_rule(const Read& read) {
        const auto read_rule = [&] {
            if (rule_) read(*rule_);
        };
        errors_.attempt([&] { language::naming_file(written_.file, read_rule); });
    }

    void finish_rule() {
        attempt_on_rule([&](language::RuleSection& rule) { written_.house_rules.push_back(std::move(rule).finish()); });
        rule_.reset();
    }

    /// `name` is a part of `raw`.
    void enter_rule(const RulesLine& line, std::string_view raw, std::string_view name) {
        if (written_.house_rules.size() == language::sizes::rules)
            throw FatalInputError(line.file, line.number, fmt::format("more than {} rules", language::sizes::rules));
        const language::Position at{line.number, language::column_of(raw, name.data() - raw.data())};
        const language::RuleSection& rule = rule_.emplace(name, at);
        language::naming_file(line.file, [&] { rule.check_name(written_.house_rules); });
    }

    void read_row(const RulesLine& line, std::string_view text) {
        const std::size_t equals = text.find('=') != std::string_view::npos ? text.find('=') : text.find(':');
        if (equals == std::string_view::npos) line.fail(fmt::format("expected 'key = value', not '{}'", shorten(text)));
        const std::string_view name = trim(text.substr(0, equals));
        const std::string_view value = trim(text.substr(equals + 1));
        if (section_ == duty_table_name) return read_table_row(line, name, value);
        if (section_ == ground_transfers) return read_transfer(line, name, value);
        if (section_ == fleet_families) return read_family(line, name, value);
        if (section_ == trip_lengths) return read_trip_length(line, name, value);
        if (section_ == hotels || section_ == connections) return read_airport(line, to_lower(name), value);
        const std::string key = as_key(name);
        claim(line, key);
        if (fleet_ != nullptr && key == "one_fleet") line.fail("'one_fleet' holds for all fleets; move it to [rules]");
        (fleet_ == nullptr ? written_.common : fleet_->settings).push_back(read_setting(line, key, value));
    }

    /// Any plain key may stand under [rules] or [costs], so neither needs to be remembered.
    void read_header(const RulesLine& line, std::string_view raw, std::string_view name) {
        section_ = as_key(name);
        fleet_ = nullptr;
        if (section_ == "rules" || section_ == "costs") section_.clear();
        if (section_.empty() || std::count(row_sections.begin(), row_sections.end(), section_) > 0) return;
        if (section_.starts_with(fmt::format("{}_", rule_word)))
            return enter_rule(line, raw, trim(trim(name).substr(rule_word.size() + 1)));
        if (section_.starts_with(fmt::format("{}_", fleet_word)) && section_.size() > fleet_word.size() + 1)
            return enter_fleet(line, trim(trim(name).substr(fleet_word.size() + 1)));
        throw FatalInputError(line.file, line.number,
                              fmt::format("unknown section [{}]{}", shorten(name), advice_on_section(section_)));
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

    void read_transfer(const RulesLine& line, std::string_view airports, std::string_view terms) {
        const bool is_one_way = airports.find('>') != std::string_view::npos;
        std::vector<std::string> ends = is_one_way ? std::vector<std::string>() : items_of(airports);
        if (is_one_way) {
            for (const std::string_view end : split(airports, '>')) ends.emplace_back(trim(end));
        }
        // Only blanks set these apart, as a price may have a decimal comma.
        const std::size_t blank = std::min(terms.find_first_of(" \t"), terms.size());
        const std::string_view price = trim(terms.substr(blank));
        if (ends.size() != 2 || ends[0].empty() || ends[1].empty() || price.empty() ||
            price.find_first_of(" \t") != std::string_view::npos)
            line.fail(
                "a transfer needs two airports, its minutes and its price, as in LGA JFK = 60 45 or LGA > JFK = 60 45");
        if (to_lower(ends[0]) == to_lower(ends[1])) line.fail("a transfer needs two different airports");
        WrittenRules::Transfer transfer{
            line.number, ends[0], ends[1],
            static_cast<Minutes>(line.value({"minutes", 0, minutes_per_day}, terms.substr(0, blank))),
            line.value({"price", 0, most_transfer_price, false}, price)};
        for (int way = is_one_way ? 1 : 2; way > 0; --way) {
            claim(line, to_lower(fmt::format("{} > {}", transfer.from, transfer.to)));
            written_.transfers.push_back(transfer);
            std::swap(transfer.from, transfer.to);
        }
    }

    WrittenRules& written_;
    ErrorList errors_;
    /// Set within a rule's section.
    std::optional<language::RuleSection> rule_;
    std::string section_;
    /// Null outside a fleet's section.
    WrittenRules::FleetSection* fleet_ = nullptr;
    /// By section and key.
    std::map<std::pair<std::string, std::string>, int> line_of_key_;
};

}  // namespace

WrittenRules read_rules(const std::optional<std::filesystem::path>& file, const RuleValues& values,
                        const Reading& reading) {
    return parse_rules_file(file.value_or("<rules>"), file ? read_text(*file, reading) : "", reading, values);
}

WrittenRules parse_rules_file(const std::filesystem::path& file, std::string_view content, const Reading& reading,
                              const RuleValues& values) {
    WrittenRules written;
    written.file = file;
    RulesParser parser(written);
    RulesLine line{file, 0, reading.decimal_mark};
    for (const std::string_view raw : split(content, '\n')) {
        ++line.number;
        parser.read(line, raw);
    }
    parser.finish();
    const std::filesystem::path keywords = "<keywords>";
    RulesLine keyword{keywords, 0, '.'};
    for (const auto& [name, value] : values) {
        ++keyword.number;
        const std::string key = as_key(name);
        std::erase_if(written.common, [&](const WrittenRules::Setting& setting) { return setting.key == key; });
        written.common.push_back(read_setting(keyword, key, value));
    }
    written.check();
    return written;
}

}  // namespace crewpair
