#include "run/options/option_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// Of 90s, 10m, 1h30m, 2d, or 1:30:00.
std::optional<double> parse_seconds(std::string_view text) {
    if (const auto parts = split(text, ':'); parts.size() == 3)
        return parse_seconds(fmt::format("{}h{}m{}s", parts[0], parts[1], parts[2]));
    constexpr auto units = std::to_array<std::pair<std::string_view, double>>(
        {{"d", 86'400}, {"h", 3600}, {"min", 60}, {"m", 60}, {"s", 1}});
    std::optional<double> seconds;
    for (const auto& [unit, length] : units) {
        const std::size_t end = text.find(unit);
        if (end == std::string_view::npos) continue;
        const auto count = parse_number(text.substr(0, end));
        if (!count || *count < 0) return std::nullopt;
        seconds = seconds.value_or(0) + *count * length;
        text.remove_prefix(end + unit.size());
    }
    return text.empty() ? seconds : std::nullopt;
}

/// The bare number, if `text` has a unit that suits the option's placeholder.
std::string without_unit(const std::string& placeholder, const std::string& text) {
    if (placeholder == "PERCENT" && text.ends_with('%')) return text.substr(0, text.size() - 1);
    const auto seconds = placeholder == "SECONDS" ? parse_seconds(text) : std::nullopt;
    return seconds ? fmt::format("{}", *seconds) : text;
}

void take_words(OptionTable::Option& option, std::vector<std::string> words) {
    const bool is_flag = option.placeholder.empty();
    if (option.takes_pairs && words.size() % 2 != 0)
        throw OptionError(fmt::format("each --{} takes {}", option.name, option.placeholder));
    for (std::string& word : words) {
        if (is_flag && word != "true" && word != "false")
            throw OptionError(fmt::format("--{} must be true or false, not '{}'", option.name, word));
        // The system would cut a path there, and find another file.
        if (word.find('\0') != std::string::npos)
            throw OptionError(fmt::format("the value of --{} holds a NUL character", option.name));
        word = without_unit(option.placeholder, word);
        option.assign(word);
        option.is_given = !is_flag || word == "true";
    }
    if (option.is_given) option.value = fmt::format("{}", fmt::join(words, " "));
}

}  // namespace

void OptionTable::positional(const std::string& name, std::filesystem::path& target) {
    required(name, name, target, "");
    options_.back().is_positional = true;
}

void OptionTable::required(std::string name, std::string placeholder, std::filesystem::path& target, std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& text) { target = text; }, true});
}

void OptionTable::optional(std::string name, std::string placeholder, std::optional<std::filesystem::path>& target,
                           std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& text) { target = text; }});
}

void OptionTable::flag(std::string name, bool& target, std::string help) {
    options_.push_back({std::move(name), "", std::move(help), [&target](auto& word) { target = word == "true"; }});
}

template <class Number>
void OptionTable::number(std::string name, std::string placeholder, Number& target, Number least, Number most,
                         std::string help) {
    const std::string usual = target >= least && target <= most ? fmt::format("{}", target) : "";
    if (!usual.empty()) help += fmt::format(" (default {})", usual);
    const auto assign = [name, &target, least, most](const std::string& text) {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), target);
        const bool in_range = target >= least && target <= most;
        if (error != std::errc{} || end != text.data() + text.size() || !in_range) {
            throw OptionError(fmt::format("--{} must be a {}number from {} to {}, not '{}'", name,
                                          std::is_integral_v<Number> ? "whole " : "", least, most, text));
        }
    };
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), assign});
    options_.back().value = usual;
}

template void OptionTable::number(std::string, std::string, int&, int, int, std::string);
template void OptionTable::number(std::string, std::string, std::uint64_t&, std::uint64_t, std::uint64_t, std::string);
template void OptionTable::number(std::string, std::string, double&, double, double, std::string);

void OptionTable::choice(std::string name, std::string& target, std::vector<std::string> choices,
                         const std::string& help) {
    const std::string listed = fmt::format("{}", fmt::join(choices, ", "));
    const auto assign = [name, &target, listed, known = std::move(choices)](const std::string& text) {
        if (std::find(known.begin(), known.end(), text) == known.end()) {
            throw OptionError(
                fmt::format("--{} must be one of {}, not '{}'{}", name, listed, text, did_you_mean(text, known)));
        }
        target = text;
    };
    options_.push_back({std::move(name), "NAME", fmt::format("{}: {} (default {})", help, listed, target), assign});
    options_.back().value = target;
}

void OptionTable::pairs(std::string name, std::string placeholder,
                        std::vector<std::pair<std::string, std::string>>& target, std::string help) {
    const auto assign = [&target, is_first = false](const std::string& word) mutable {
        is_first = !is_first;
        (is_first ? target.emplace_back().first : target.back().second) = word;
    };
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), assign, true});
    options_.back().takes_pairs = true;
}

void OptionTable::text(std::string name, std::string placeholder, std::optional<std::string>& target,
                       std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& word) { target = word; }});
}

void OptionTable::custom(std::string name, std::string placeholder, std::string help,
                         std::function<void(const std::string&)> assign) {
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), std::move(assign)});
}

void OptionTable::require(const std::string& name) {
    for (Option& option : options_) option.is_required = option.is_required || option.name == name;
}

void OptionTable::assign(const OptionWords& words) {
    for (const auto& [name, given] : words) {
        if (std::ranges::count(options_, name, &Option::name) == 0)
            throw OptionError(fmt::format("unrecognised option '--{}'{}", name, suggest_for("--" + name)));
    }
    for (Option& option : options_) {
        if (const auto found = words.find(option.name); found != words.end()) {
            take_words(option, found->second);
        } else if (option.is_required) {
            throw OptionError(fmt::format("{}{} is missing", option.is_positional ? "" : "--", option.name));
        }
    }
}

std::string OptionTable::suggest_for(std::string_view flag) const {
    std::vector<std::string> flags;
    for (const Option& option : options_) {
        if (!option.is_positional) flags.push_back("--" + option.name);
    }
    return did_you_mean(flag, flags);
}

std::map<std::string, std::string> OptionTable::values() const {
    std::map<std::string, std::string> all;
    for (const Option& option : options_) {
        if (!option.value.empty()) all[to_lower(option.name)] = option.value;
    }
    return all;
}

bool OptionTable::given(const std::string& name) const {
    return std::any_of(options_.begin(), options_.end(), [&](const Option& o) { return o.name == name && o.is_given; });
}

}  // namespace crewpair
