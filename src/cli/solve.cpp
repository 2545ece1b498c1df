#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "parallel/world_ranks.hpp"
#include "run/options/source_options.hpp"
#include "run/solve/solving.hpp"

namespace crewpair {

int run_solve(const Invocation& invocation) {
    SolveOptions options;
    CommandLine line("solve INSTANCE --out DIR [OPTIONS]");
    options.declare(line);
    line.require("out");
    line.positional("INSTANCE", options.instance.source.path);
    declare_instance(line, options.instance.source);
    if (!line.parse(invocation.arguments)) return exit_code::success;
    options.settle(line);

    WorldRanks ranks(invocation.world);
    const FinishedRun run = solve(std::move(options), ranks, invocation.clock);
    return run.reason == StopReason::signal ? exit_code::stopped : exit_code::success;
}

}  // namespace crewpair
