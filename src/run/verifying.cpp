#include "run/verifying.hpp"

#include <fmt/format.h>

#include "io/run/plan_file.hpp"
#include "method_parts/breeding.hpp"
#include "method_parts/solution.hpp"
#include "method_parts/verification.hpp"
#include "model/limits.hpp"
#include "platform/threads.hpp"
#include "run/folder/plan_copies.hpp"
#include "run/proof_file.hpp"
#include "run/run_verification.hpp"
#include "run/staff/staff.hpp"

namespace crewpair {
namespace {

std::optional<std::string> find_flaw_in_sum(const Instance& instance, const WrittenProof& written) {
    constexpr Cost half_cent = 0.005;
    constexpr double share_lost_in_sum = 1e-13;
    const Cost priced = priced_bound(instance, written.proof);
    const Cost tolerance = half_cent + share_lost_in_sum * std::abs(written.priced_bound);
    if (!(std::abs(priced - written.priced_bound) < tolerance))
        return fmt::format("its prices and shortfalls add up to {:.2f}, and not to {:.2f}", priced,
                           written.priced_bound);
    if (written.proof.bound < priced - tolerance)
        return fmt::format("its bound is below the {:.2f} that its prices add up to", priced);
    return std::nullopt;
}

Verified refuted(const std::filesystem::path& path, const char* what, const std::string& flaw) {
    return {fmt::format("{}: the {} does not hold: {}", path.string(), what, flaw)};
}

}  // namespace

void VerifyOptions::declare(OptionTable& table) {
    commitments.declare(table);
    table.number("threads", "N", threads, 1, most_threads, "in each process (default: the cores that it is allowed)");
    table.number("task-days", "N", days_per_task, 1, limits::horizon_days,
                 "start days in one pricing task (default: by the schedule)");
}

Verified verify(VerifyOptions options, Ranks& ranks) {
    options.commitments.validate();
    const std::filesystem::path& path = options.path;
    std::error_code unreadable;
    const bool is_run = std::filesystem::is_directory(path, unreadable);
    const std::filesystem::path file = is_run ? path / "proof.json" : path;
    turn_to_plan_copies(std::filesystem::absolute(file).parent_path(), options.instance, options.commitments);
    const CommittedInstance problem(options.instance.load().instance,
                                    options.commitments.read(options.instance.source.reading));
    const Instance& instance = problem.open;
    const WrittenProof written = read_proof(file, instance);
    const Proof& proof = written.proof;
    const bool has_summary = is_run && std::filesystem::exists(path / "summary.json", unreadable);
    const bool has_plan = has_summary || (is_run && std::filesystem::exists(plan_file_at(path), unreadable));
    const WrittenPlan plan = has_plan ? read_plan(path) : WrittenPlan();
    const auto summary = has_summary ? std::optional(read_summary(read_run(path))) : std::nullopt;

    if (const auto flaw = find_flaw_in_numbers(instance, proof)) return refuted(file, "proof", *flaw);
    if (const auto flaw = find_flaw_in_sum(instance, written)) return refuted(file, "proof", *flaw);
    const Stopwatch clock;
    Staff staff(ranks, instance, options.threads, clock);
    const Deadline never;
    if (const auto flaw = find_flaw({instance, staff.workforce(), never, options.days_per_task}, proof))
        return refuted(file, "proof", *flaw);
    const BreedingResult bred = breed_against(
        instance, proof, to_plan(usable_part(staff.workforce().appraiser(), plan)), staff.threads_of_master());
    if (bred.flaw) return refuted(file, "proof", *bred.flaw);
    if (const auto flaw = has_plan ? find_flaw_in_run(problem, plan, summary, proof.bound) : std::nullopt)
        return refuted(path, "run", *flaw);
    return {std::nullopt, proof.bound, bred.pairings, has_plan, has_summary};
}

}  // namespace crewpair
