#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/plan_source.hpp"
#include "report/run_comparison.hpp"

namespace crewpair {

int run_compare(const Invocation& invocation) {
    std::filesystem::path first;
    std::filesystem::path second;
    bool as_json = false;
    CommandLine line("compare FIRST_RUN SECOND_RUN [OPTIONS]");
    line.positional("FIRST_RUN", first);
    line.positional("SECOND_RUN", second);
    line.flag("json", as_json, "print JSON");
    PlanSource source(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const RunFiles before = source.read(first);
    const RunComparison comparison = compare_runs(before, source.read(second));
    fmt::print("{}", as_json ? comparison_as_json(comparison) : comparison_as_text(comparison));
    return exit_code::success;
}

}  // namespace crewpair
