#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "run/options/tuning_file.hpp"

namespace crewpair {

int run_constants(const Invocation& invocation) {
    if (CommandLine("constants").parse(invocation.arguments)) fmt::print("{}", format_usual_tuning());
    return exit_code::success;
}

}  // namespace crewpair
