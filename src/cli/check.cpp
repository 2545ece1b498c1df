#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "run/options/source_options.hpp"
#include "run_state/uncovered_reasons.hpp"

namespace crewpair {

int run_check(const Invocation& invocation) {
    InstanceSource source;
    std::filesystem::path plan_file;
    bool as_json = false;
    CommandLine line("check INSTANCE PLAN [OPTIONS]");
    line.positional("INSTANCE", source.path);
    declare_instance(line, source);
    line.positional("PLAN", plan_file);
    line.flag("json", as_json, "print JSON");
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const Instance instance = read_instance(source);
    const Verdict verdict = explained_verdict(instance, read_plan(plan_file, source.reading));
    fmt::print("{}", as_json ? verdict_as_json(instance, verdict) : verdict_as_text(instance, verdict));
    return verdict.violations.empty() ? exit_code::success : exit_code::violations;
}

}  // namespace crewpair
