#include "api/translation.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "io/schedule/instance_reader.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/timestamp.hpp"
#include "io/text/warning_limit.hpp"
#include "report/report_page.hpp"
#include "run_state/uncovered_reasons.hpp"

namespace crewpair::api {
namespace {

Reading reading_of(const Source& source) {
    constexpr std::array known{"flights.csv", "bases.csv", "airports.csv", "crews.csv", "rules.ini"};
    std::map<std::string, std::string> texts;
    for (const auto& [name, text] : source.texts) {
        if (std::ranges::count(known, name) == 0) throw InputError(name, "is none of the files of a schedule's folder");
        texts[name_in_memory(name)] = text;
    }
    Reading reading;
    reading.in_memory = std::make_shared<decltype(texts)>(std::move(texts));
    reading.columns = source.columns;
    if (source.local_times) reading.time_basis = *source.local_times ? TimeBasis::local : TimeBasis::utc;
    if (source.month_first) reading.date_order = *source.month_first ? DateOrder::month_first : DateOrder::day_first;
    return reading;
}

InstanceSource to_own(const Source& source) {
    for (const auto& path : {std::optional(source.path), source.rules, source.airports, source.carry_in}) {
        if (path) require_whole_path(*path);
    }
    InstanceSource own{.path = source.path,
                       .rules_file = source.rules,
                       .airports_file = source.airports,
                       .bases = source.bases,
                       .crew_availability = source.crew_availability,
                       .carry_in = source.carry_in,
                       .carry_out = source.carry_out,
                       .reading = reading_of(source),
                       .crew = {source.crew.fleets, source.crew.seat},
                       .rule_values = source.rule_values};
    if (source.first_day) own.selection.first_day = require_date("first_day", *source.first_day);
    if (source.last_day) own.selection.last_day = require_date("last_day", *source.last_day);
    if (source.carry_out && !source.last_day) throw InputError("carry_out needs a last_day");
    if (source.crew.seat != 0 && source.crew.seat != 3 && source.crew.seat != 4)
        throw InputError("the seat must be 3 or 4");
    return own;
}

}  // namespace

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules)
    : Problem(folder, rules, Crew()) {}

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules,
                 const Crew& crew)
    : Problem(read({.path = folder, .rules = rules, .crew = crew})) {}

Problem Problem::read(const Source& source) {
    return with_public_errors([&] {
        const auto data = std::make_shared<Data>();
        InstanceSource own = to_own(source);
        WarningLimit limit([data](const std::string& text) { data->warnings.push_back(text); });
        own.reading.warn = [&](const std::string& text) { limit.warn(text); };
        data->instance = read_instance(own);
        return Problem(std::shared_ptr<const Data>(data));
    });
}

int Problem::leg_count() const {
    return data_->instance.leg_count();
}

const std::vector<std::string>& Problem::warnings() const {
    return data_->warnings;
}

Verdict Problem::check(const Plan& plan) const {
    return to_public(data_->instance, Checker(data_->instance).check(to_written(plan)));
}

std::string Problem::report(const Plan& plan) const {
    const WrittenPlan written = to_named(plan);
    const Instance& instance = data_->instance;
    return with_public_errors(
        [&] { return format_report(files_of_plan("plan", instance, written, explained_verdict(instance, written))); });
}

void Problem::write_plan(const Plan& plan, const std::filesystem::path& file) const {
    require_whole_path(file);
    const Checker checker(data_->instance);
    std::vector<Violation> unknown;
    crewpair::Plan resolved;
    const WrittenPlan written = to_named(plan);
    for (const WrittenPairing& pairing : written) resolved.push_back(checker.resolve(pairing, unknown));
    if (!unknown.empty()) throw Error(describe(unknown.front()));
    with_public_errors([&] { replace_files({{file, format_plan(data_->instance, resolved, names_in(written))}}); });
}

Plan read_plan(const std::filesystem::path& file) {
    require_whole_path(file);
    return with_public_errors([&] { return from_written(crewpair::read_plan(file)); });
}

}  // namespace crewpair::api
