#include "io/rules_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/input_error.hpp"
#include "io/text.hpp"

namespace crewpair {
namespace {

std::string known_keys(std::string_view section) {
    std::string keys;
    for (const Parameter& parameter : parameters()) {
        if (!section.empty() && parameter.section() != section) continue;
        keys += fmt::format("{}{}", keys.empty() ? "" : ", ", parameter.key);
    }
    return keys;
}

double checked_value(const std::filesystem::path& file, int line, const Parameter& parameter, std::string_view text) {
    const auto value = parse_number(text);
    const bool whole = parameter.is_whole_number();
    if (!value || *value < parameter.least || *value > parameter.most || (whole && *value != std::floor(*value))) {
        throw InputError(file, line,
                         fmt::format("'{}' must be a {}number from {} to {}, not '{}'", parameter.key,
                                     whole ? "whole " : "", parameter.least, parameter.most, text));
    }
    return *value;
}

}  // namespace

void read_rules_file(const std::filesystem::path& file, Rules& rules, Costs& costs) {
    const std::string content = read_text(file);
    const auto known = parameters();
    std::map<std::string, int> line_of_key;
    std::string section;
    int line = 0;
    for (const std::string_view raw : split(content, '\n')) {
        ++line;
        const std::string_view text = trim(raw.substr(0, raw.find_first_of("#;")));
        if (text.empty()) continue;
        if (text.starts_with('[') && text.ends_with(']')) {
            section = to_lower(trim(text.substr(1, text.size() - 2)));
            if (section == "rules" || section == "costs") continue;
            throw InputError(file, line, fmt::format("unknown section {}; there are [rules] and [costs]", text));
        }
        const std::size_t equals = text.find_first_of("=:");
        if (equals == std::string_view::npos) {
            throw InputError(file, line, fmt::format("expected 'key = value', not '{}'", text));
        }
        const std::string key = to_lower(trim(text.substr(0, equals)));
        const auto parameter = std::find_if(known.begin(), known.end(), [&](const auto& p) { return p.key == key; });
        if (parameter == known.end()) {
            throw InputError(file, line, fmt::format("unknown key '{}'; the keys are {}", key, known_keys(section)));
        }
        if (const auto [first, is_new] = line_of_key.try_emplace(key, line); !is_new) {
            throw InputError(file, line, fmt::format("'{}' is repeated; it is first on line {}", key, first->second));
        }
        parameter->set(rules, costs, checked_value(file, line, *parameter, trim(text.substr(equals + 1))));
    }
}

}  // namespace crewpair
