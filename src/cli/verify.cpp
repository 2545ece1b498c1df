#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "parallel/world_ranks.hpp"
#include "run/options/source_options.hpp"
#include "run/verifying.hpp"

namespace crewpair {

int run_verify(const Invocation& invocation) {
    VerifyOptions options;
    CommandLine line("verify INSTANCE PROOF [OPTIONS]");
    line.positional("INSTANCE", options.instance.source.path);
    declare_instance(line, options.instance.source);
    line.positional("PROOF", options.path);
    options.declare(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    WorldRanks ranks(invocation.world);
    const Verified found = verify(std::move(options), ranks);
    if (found.flaw) {
        fmt::print("{}\n", *found.flaw);
        return exit_code::violations;
    }
    fmt::print("the proof holds: no plan costs less than {:.2f}\n", found.bound);
    fmt::print("the checker alone has held {} bred pairings against it\n", found.bred_pairings);
    if (found.has_plan)
        fmt::print("the plan is legal{}\n",
                   found.has_summary ? ", and the summary's cost, bound and gap are true" : "");
    return exit_code::success;
}

}  // namespace crewpair
