#include "api/translation.hpp"

#include "io/run/verdict_report.hpp"

namespace crewpair::api {

WrittenPlan to_written(const Plan& plan) {
    WrittenPlan written;
    for (const Pairing& pairing : plan) {
        written.push_back({std::to_string(written.size() + 1), pairing.base, {}});
        for (const Leg& leg : pairing.legs) written.back().steps.push_back({leg.id, leg.operated});
    }
    return written;
}

Plan from_written(const WrittenPlan& written) {
    Plan plan;
    for (const WrittenPairing& pairing : written) {
        plan.push_back({pairing.base, {}});
        for (const WrittenStep& step : pairing.steps) plan.back().legs.push_back({step.leg, step.operated});
    }
    return plan;
}

Verdict to_public(const Instance& instance, const crewpair::Verdict& found) {
    Verdict verdict{found.cost.total(), {}, {}, found.cost.avoidable()};
    for (const Violation& violation : found.violations) verdict.violations.push_back(describe(violation));
    for (const LegId leg : found.uncovered) verdict.uncovered.push_back(instance.leg_names[leg]);
    return verdict;
}

}  // namespace crewpair::api
