#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/commitments.hpp"
#include "cli/source_options.hpp"
#include "model/limits.hpp"
#include "model/threads.hpp"
#include "parallel/exit_code.hpp"
#include "parallel/rank_workforce.hpp"
#include "record/proof_file.hpp"
#include "solve/verification.hpp"

namespace crewpair {

int run_verify(const Invocation& invocation) {
    InstanceSource source;
    CommitmentOptions commitments;
    std::filesystem::path path;
    int days_per_task = PricingSettings{}.days_per_task;
    CommandLine line("verify INSTANCE PROOF [OPTIONS]");
    declare_instance(line, source);
    line.positional("PROOF", path);
    commitments.declare(line);
    line.number("task-days", "N", days_per_task, 1, limits::horizon_days,
                "start days in one pricing task (default: by the schedule)");
    if (!line.parse(invocation.arguments)) return exit_code::success;
    commitments.validate();

    const Instance instance = read_committed(source, commitments).open;
    std::error_code unreadable;
    const auto file = std::filesystem::is_directory(path, unreadable) ? path / "proof.json" : path;
    const auto [proof, stated] = read_proof(file, instance);
    const auto refuse = [&](const std::string& flaw) {
        fmt::print("{}: the proof does not hold: {}\n", file.string(), flaw);
        return exit_code::violations;
    };
    const Cost priced = priced_bound(instance, proof);
    constexpr Cost half_cent = 0.005;
    if (!(std::abs(priced - stated) < half_cent))
        return refuse(fmt::format("its prices and shortfalls add up to {:.2f}, and not to {:.2f}", priced, stated));
    if (proof.bound < priced - half_cent)
        return refuse(fmt::format("its bound is below the {:.2f} that its prices add up to", priced));

    const ThreadPool threads(invocation.world.cores_of(0));
    const std::unique_ptr<Workforce> workforce = make_workforce(invocation.world, instance, 0);
    const Deadline never;
    if (const auto flaw = find_flaw({instance, *workforce, never, days_per_task}, proof)) return refuse(*flaw);
    fmt::print("the proof holds: no plan costs less than {:.2f}\n", proof.bound);
    return exit_code::success;
}

}  // namespace crewpair
