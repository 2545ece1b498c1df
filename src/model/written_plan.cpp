#include "model/written_plan.hpp"

namespace crewpair {

WrittenPlan write_out(const Instance& instance, const Plan& plan) {
    WrittenPlan written;
    for (const Pairing& pairing : plan) {
        WrittenPairing named{std::to_string(written.size() + 1), instance.base_name(pairing.base), {}};
        for (const Step step : pairing.steps) named.steps.push_back({instance.leg_names[step.leg()], step.operated()});
        written.push_back(std::move(named));
    }
    return written;
}

}  // namespace crewpair
