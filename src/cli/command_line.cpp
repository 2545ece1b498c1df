#include "cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <charconv>
#include <cmath>
#include <iostream>

#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair {

namespace po = boost::program_options;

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

}  // namespace

void CommandLine::positional(const std::string& name, std::filesystem::path& target) {
    required(name, name, target, "");
    options_.back().is_positional = true;
}

void CommandLine::required(std::string name, std::string placeholder, std::filesystem::path& target, std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& text) { target = text; }, true});
}

void CommandLine::optional(std::string name, std::string placeholder, std::optional<std::filesystem::path>& target,
                           std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& text) { target = text; }});
}

void CommandLine::flag(std::string name, bool& target, std::string help) {
    options_.push_back({std::move(name), "", std::move(help), [&target](auto& /*text*/) { target = true; }});
}

template <class Number>
void CommandLine::number(std::string name, std::string placeholder, Number& target, Number least, Number most,
                         std::string help) {
    const std::string usual = target >= least && target <= most ? fmt::format("{}", target) : "";
    if (!usual.empty()) help += fmt::format(" (default {})", usual);
    const auto assign = [this, name, &target, least, most](const std::string& text) {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), target);
        const bool in_range = target >= least && target <= most;
        if (error != std::errc{} || end != text.data() + text.size() || !in_range) {
            refuse(fmt::format("--{} must be a {}number from {} to {}, not '{}'", name,
                               std::is_integral_v<Number> ? "whole " : "", least, most, text));
        }
    };
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), assign});
    options_.back().value = usual;
}

template void CommandLine::number(std::string, std::string, int&, int, int, std::string);
template void CommandLine::number(std::string, std::string, std::uint64_t&, std::uint64_t, std::uint64_t, std::string);
template void CommandLine::number(std::string, std::string, double&, double, double, std::string);

void CommandLine::choice(std::string name, std::string& target, std::vector<std::string> choices,
                         const std::string& help) {
    const std::string listed = fmt::format("{}", fmt::join(choices, ", "));
    const auto assign = [this, name, &target, listed, known = std::move(choices)](const std::string& text) {
        if (std::find(known.begin(), known.end(), text) == known.end()) {
            refuse(fmt::format("--{} must be one of {}, not '{}'{}", name, listed, text, did_you_mean(text, known)));
        }
        target = text;
    };
    options_.push_back({std::move(name), "NAME", fmt::format("{}: {} (default {})", help, listed, target), assign});
    options_.back().value = target;
}

void CommandLine::pairs(std::string name, std::string placeholder,
                        std::vector<std::pair<std::string, std::string>>& target, std::string help) {
    const auto assign = [&target, is_first = false](const std::string& word) mutable {
        is_first = !is_first;
        (is_first ? target.emplace_back().first : target.back().second) = word;
    };
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), assign, true});
    options_.back().takes_pairs = true;
}

void CommandLine::text(std::string name, std::string placeholder, std::optional<std::string>& target,
                       std::string help) {
    options_.push_back(
        {std::move(name), std::move(placeholder), std::move(help), [&target](auto& word) { target = word; }});
}

void CommandLine::custom(std::string name, std::string placeholder, std::string help,
                         std::function<void(const std::string&)> assign) {
    options_.push_back({std::move(name), std::move(placeholder), std::move(help), std::move(assign)});
}

bool CommandLine::parse(const std::vector<std::string>& arguments) {
    constexpr unsigned help_width = 110;
    po::options_description visible("Options", help_width);
    po::options_description all;
    po::positional_options_description positions;
    for (const Option& option : options_) {
        auto add = (option.is_positional ? all : visible).add_options();
        if (option.placeholder.empty()) {
            add(option.name.c_str(), option.help.c_str());
        } else if (option.takes_pairs) {
            add(option.name.c_str(),
                po::value<std::vector<std::string>>()->multitoken()->value_name(option.placeholder),
                option.help.c_str());
        } else {
            add(option.name.c_str(), po::value<std::string>()->value_name(option.placeholder), option.help.c_str());
        }
        if (option.is_positional) positions.add(option.name.c_str(), 1);
    }
    visible.add_options()("help,h", "print this");
    all.add(visible);

    po::variables_map values;
    try {
        // An abbreviation would stop working when a later release adds an option.
        const auto style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
        po::store(po::command_line_parser(arguments).options(all).positional(positions).style(style).run(), values);
    } catch (const po::unknown_option& error) {
        std::vector<std::string> names;
        for (const Option& option : options_) {
            if (!option.is_positional) names.push_back(fmt::format("--{}", option.name));
        }
        refuse(error.what() + did_you_mean(split(error.get_option_name(), '=').front(), names));
    } catch (const po::error& error) {
        refuse(error.what());
    }
    if (values.count("help") > 0) {
        std::cout << "usage: crewpair " << synopsis_ << "\n\n" << visible;
        return false;
    }
    for (Option& option : options_) {
        option.is_given = values.count(option.name) > 0;
        if (option.is_given && option.takes_pairs) {
            take(option, values[option.name].as<std::vector<std::string>>());
        } else if (option.is_given) {
            take(option, {option.placeholder.empty()
                              ? "true"
                              : without_unit(option.placeholder, values[option.name].as<std::string>())});
        } else if (option.is_required) {
            refuse(fmt::format("{}{} is missing", option.is_positional ? "" : "--", option.name));
        }
    }
    return true;
}

void CommandLine::take(Option& option, const std::vector<std::string>& words) const {
    if (option.takes_pairs && words.size() % 2 != 0)
        refuse(fmt::format("each --{} takes {}", option.name, option.placeholder));
    for (const std::string& word : words) option.assign(word);
    option.value = fmt::format("{}", fmt::join(words, " "));
}

std::map<std::string, std::string> CommandLine::values() const {
    std::map<std::string, std::string> all;
    for (const Option& option : options_) {
        if (!option.value.empty()) all[to_lower(option.name)] = option.value;
    }
    return all;
}

bool CommandLine::given(const std::string& name) const {
    return std::any_of(options_.begin(), options_.end(), [&](const Option& o) { return o.name == name && o.is_given; });
}

void CommandLine::refuse(const std::string& cause) const {
    throw InputError(fmt::format("{}\nusage: crewpair {}", cause, synopsis_));
}

}  // namespace crewpair
