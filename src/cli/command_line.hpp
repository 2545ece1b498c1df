#pragma once

#include <string>
#include <vector>

#include "run/options/option_table.hpp"

namespace crewpair {

/// Fills a table of options from a command's words, through Boost.Program_options. Warnings go to standard error.
class CommandLine : public OptionTable {
public:
    /// `synopsis` follows "usage: crewpair ".
    explicit CommandLine(std::string synopsis);

    /// False if it printed the help instead. Throws InputError.
    [[nodiscard]] bool parse(const std::vector<std::string>& arguments);

private:
    [[noreturn]] void refuse(const std::string& cause) const;

    std::string synopsis_;
};

}  // namespace crewpair
