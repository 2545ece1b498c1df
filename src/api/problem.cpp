#include "api/translation.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "io/text/atomic_file.hpp"
#include "report/report_page.hpp"
#include "run_state/uncovered_reasons.hpp"

namespace crewpair::api {

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules)
    : Problem(folder, rules, Crew()) {}

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules,
                 const Crew& crew)
    : Problem(read({.path = folder, .rules = rules, .crew = crew})) {}

int Problem::leg_count() const {
    return data_->loaded.instance.leg_count();
}

const std::vector<std::string>& Problem::warnings() const {
    return data_->warnings;
}

Verdict Problem::check(const Plan& plan) const {
    return to_public(data_->loaded.instance, Checker(data_->loaded.instance).check(to_written(plan)));
}

std::string Problem::report(const Plan& plan) const {
    const WrittenPlan written = to_named(plan);
    const Instance& instance = data_->loaded.instance;
    return with_public_errors(
        [&] { return format_report(files_of_plan("plan", instance, written, explained_verdict(instance, written))); });
}

void Problem::write_plan(const Plan& plan, const std::filesystem::path& file) const {
    require_whole_path(file);
    const Checker checker(data_->loaded.instance);
    std::vector<Violation> unknown;
    crewpair::Plan resolved;
    const WrittenPlan written = to_named(plan);
    for (const WrittenPairing& pairing : written) resolved.push_back(checker.resolve(pairing, unknown));
    if (!unknown.empty()) throw Error(describe(unknown.front()));
    with_public_errors([&] {
        replace_files({{file, format_plan(data_->loaded.instance, resolved, names_in(written))}});
    });
}

Plan read_plan(const std::filesystem::path& file) {
    require_whole_path(file);
    return with_public_errors([&] { return from_written(crewpair::read_plan(file)); });
}

}  // namespace crewpair::api
