#include "api/translation.hpp"

#include <set>

#include "io/run/verdict_report.hpp"
#include "io/text/warning_limit.hpp"

namespace crewpair::api {

WrittenPlan to_written(const Plan& plan) {
    WrittenPlan written;
    for (const Pairing& pairing : plan) {
        const std::string number = std::to_string(written.size() + 1);
        if (pairing.legs.empty()) throw Error("pairing " + number + " has no legs");
        written.push_back({number, pairing.base, {}});
        for (const Leg& leg : pairing.legs) written.back().steps.push_back({leg.id, leg.operated});
    }
    return written;
}

WrittenPlan to_named(const Plan& plan) {
    WrittenPlan written = to_written(plan);
    std::set<std::string> names;
    for (const Pairing& pairing : plan) {
        if (pairing.name.empty() || !names.insert(pairing.name).second) return written;
    }
    for (std::size_t index = 0; index < plan.size(); ++index) written[index].name = plan[index].name;
    return written;
}

Plan from_written(const WrittenPlan& written) {
    Plan plan;
    for (const WrittenPairing& pairing : written) {
        plan.push_back({pairing.base, {}, pairing.name});
        for (const WrittenStep& step : pairing.steps) plan.back().legs.push_back({step.leg, step.operated});
    }
    return plan;
}

Verdict to_public(const Instance& instance, const crewpair::Verdict& found) {
    Verdict verdict{found.cost.total(), {}, {}, found.cost.avoidable()};
    for (const Violation& violation : found.violations) verdict.violations.push_back(describe(violation));
    for (const LegId leg : found.uncovered) verdict.uncovered.push_back(instance.leg_names[leg]);
    for (const StrandedDeadhead& deadhead : found.deadheads_on_uncovered_legs)
        verdict.deadheads_on_uncovered_legs.push_back(describe(instance, deadhead));
    return verdict;
}

OptionWords to_words(const OptionValues& options) {
    OptionWords words;
    for (const auto& [name, value] : options) words[name] = {value};
    return words;
}

Warn to_warn(const Warn& on_warning) {
    return on_warning ? on_warning : print_warning;
}

void require_whole_path(const std::filesystem::path& path) {
    if (path.native().find('\0') != std::string::npos)
        throw Error(std::string(path.c_str()) + ": the path goes on after a NUL character");
}

}  // namespace crewpair::api
