#include <fmt/core.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "io/plan_file.hpp"
#include "io/verdict_report.hpp"

namespace crewpair {

int run_check(const Invocation& invocation) {
    InstanceSource source;
    std::filesystem::path plan_file;
    bool as_json = false;
    CommandLine line("check INSTANCE PLAN [OPTIONS]");
    line.instance(source);
    line.positional("PLAN", plan_file);
    line.flag("json", as_json, "print JSON");
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const Instance instance = read_instance(source);
    const Verdict verdict = Checker(instance).check(read_plan(plan_file));
    fmt::print("{}", as_json ? verdict_as_json(instance, verdict) : verdict_as_text(instance, verdict));
    return verdict.violations.empty() ? exit_code::success : exit_code::violations;
}

}  // namespace crewpair
