#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/plan_copies.hpp"
#include "cli/source_options.hpp"
#include "io/run/plan_file.hpp"
#include "method_parts/breeding.hpp"
#include "method_parts/solution.hpp"
#include "method_parts/verification.hpp"
#include "model/limits.hpp"
#include "parallel/exit_code.hpp"
#include "parallel/rank_workforce.hpp"
#include "platform/threads.hpp"
#include "run/proof_file.hpp"
#include "run/run_verification.hpp"

namespace crewpair {
namespace {

std::optional<std::string> find_flaw_in_sum(const Instance& instance, const WrittenProof& written) {
    constexpr Cost half_cent = 0.005;
    constexpr double relative_rounding = 1e-13;
    const Cost priced = priced_bound(instance, written.proof);
    const Cost tolerance = half_cent + relative_rounding * std::abs(written.priced_bound);
    if (!(std::abs(priced - written.priced_bound) < tolerance))
        return fmt::format("its prices and shortfalls add up to {:.2f}, and not to {:.2f}", priced,
                           written.priced_bound);
    if (written.proof.bound < priced - tolerance)
        return fmt::format("its bound is below the {:.2f} that its prices add up to", priced);
    return std::nullopt;
}

int refuse(const std::filesystem::path& path, const char* what, const std::string& flaw) {
    fmt::print("{}: the {} does not hold: {}\n", path.string(), what, flaw);
    return exit_code::violations;
}

}  // namespace

int run_verify(const Invocation& invocation) {
    InstanceSource source;
    CommitmentOptions commitments;
    std::filesystem::path path;
    int days_per_task = PricingSettings{}.days_per_task;
    int thread_option = 0;
    CommandLine line("verify INSTANCE PROOF [OPTIONS]");
    declare_instance(line, source);
    line.positional("PROOF", path);
    commitments.declare(line);
    line.number("threads", "N", thread_option, 1, ThreadPool::most_threads,
                "in each process (default: the cores that it is allowed)");
    line.number("task-days", "N", days_per_task, 1, limits::horizon_days,
                "start days in one pricing task (default: by the schedule)");
    if (!line.parse(invocation.arguments)) return exit_code::success;
    commitments.validate();

    std::error_code unreadable;
    const bool is_run = std::filesystem::is_directory(path, unreadable);
    const std::filesystem::path file = is_run ? path / "proof.json" : path;
    turn_to_plan_copies(std::filesystem::absolute(file).parent_path(), source, commitments);
    const CommittedInstance problem = read_committed(source, commitments);
    const Instance& instance = problem.open;
    const WrittenProof written = read_proof(file, instance);
    const Proof& proof = written.proof;
    const bool has_summary = is_run && std::filesystem::exists(path / "summary.json", unreadable);
    const bool has_plan = has_summary || (is_run && std::filesystem::exists(plan_file_at(path), unreadable));
    const WrittenPlan plan = has_plan ? read_plan(path) : WrittenPlan();
    const auto summary = has_summary ? std::optional(read_summary(read_run(path))) : std::nullopt;

    if (const auto flaw = find_flaw_in_numbers(instance, proof)) return refuse(file, "proof", *flaw);
    if (const auto flaw = find_flaw_in_sum(instance, written)) return refuse(file, "proof", *flaw);
    const ThreadPool threads(thread_option > 0 ? thread_option : invocation.world.cores_of(0));
    const std::unique_ptr<Workforce> workforce = make_workforce(invocation.world, instance, thread_option);
    const Deadline never;
    if (const auto flaw = find_flaw({instance, *workforce, never, days_per_task}, proof))
        return refuse(file, "proof", *flaw);
    const BreedingResult bred = breed_against(instance, proof, to_plan(usable_part(workforce->appraiser(), plan)));
    if (bred.flaw) return refuse(file, "proof", *bred.flaw);
    if (const auto flaw = has_plan ? find_flaw_in_run(problem, plan, summary, proof.bound) : std::nullopt)
        return refuse(path, "run", *flaw);

    fmt::print("the proof holds: no plan costs less than {:.2f}\n", proof.bound);
    fmt::print("the checker alone has held {} bred pairings against it\n", bred.pairings);
    if (has_plan)
        fmt::print("the plan is legal{}\n", has_summary ? ", and the summary's cost, bound and gap are true" : "");
    return exit_code::success;
}

}  // namespace crewpair
