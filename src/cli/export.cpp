#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/source_options.hpp"
#include "io/run/plan_file.hpp"
#include "io/text/atomic_file.hpp"

namespace crewpair {

int run_export(const Invocation& invocation) {
    std::filesystem::path plan;
    std::optional<std::filesystem::path> out;
    Reading reading;
    CommandLine line("export PLAN [OPTIONS]");
    line.positional("PLAN", plan);
    line.optional("out", "FILE", out, "the plan in GERAD's format (default: standard output)");
    declare_reading(line, reading);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const std::string text = format_gerad_plan(read_plan(plan, reading));
    if (out) {
        prepare_output_file(*out);
        replace_files({{*out, text}});
    } else {
        fmt::print("{}", text);
    }
    return exit_code::success;
}

}  // namespace crewpair
