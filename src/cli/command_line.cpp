#include "cli/command_line.hpp"

#include <fmt/format.h>

#include <boost/program_options.hpp>
#include <iostream>

#include "io/text/text.hpp"
#include "io/text/warning_limit.hpp"

namespace crewpair {

namespace po = boost::program_options;

CommandLine::CommandLine(std::string synopsis) : OptionTable(print_warning), synopsis_(std::move(synopsis)) {}

bool CommandLine::parse(const std::vector<std::string>& arguments) {
    constexpr unsigned help_width = 110;
    po::options_description visible("Options", help_width);
    po::options_description all;
    po::positional_options_description positions;
    for (const Option& option : options()) {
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
        refuse(error.what() + suggest_for(split(error.get_option_name(), '=').front()));
    } catch (const po::error& error) {
        refuse(error.what());
    }
    if (values.count("help") > 0) {
        std::cout << "usage: crewpair " << synopsis_ << "\n\n" << visible;
        return false;
    }
    OptionWords words;
    for (const Option& option : options()) {
        if (values.count(option.name) == 0) continue;
        const po::variable_value& value = values[option.name];
        words[option.name] = option.takes_pairs
                                 ? value.as<std::vector<std::string>>()
                                 : std::vector{option.placeholder.empty() ? "true" : value.as<std::string>()};
    }
    try {
        assign(words);
    } catch (const OptionError& error) {
        refuse(error.what());
    }
    return true;
}

void CommandLine::refuse(const std::string& cause) const {
    throw InputError(fmt::format("{}\nusage: crewpair {}", cause, synopsis_));
}

}  // namespace crewpair
