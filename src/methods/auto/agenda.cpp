#include "methods/auto/agenda.hpp"

#include <algorithm>
#include <cmath>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct AgendaTuning {
    /// The weight of a remedy's last turn in its yield.
    double weight_of_last = 0.6;
    /// However little it has gained, it is trusted with this one.
    double least_yield = 0.003;
    /// Its promise has doubled once the others have done so many times its own work, as they change what it finds.
    double waits_to_double = 4;
};
CREWPAIR_TUNING(AgendaTuning, planning, weight_of_last, least_yield, waits_to_double);

double promise_of(const Remedy& remedy) {
    const auto [yield, work, waited] = remedy.record;
    if (remedy.potential() <= 0) return 0;
    if (work == 0) return infinity;
    return std::max(yield, planning.least_yield) * remedy.potential() / work *
           (1 + waited / (planning.waits_to_double * work));
}

}  // namespace

Cost Agenda::gap() const {
    const Progress now = search_.progress();
    return now.cost - now.bound.value_or(0);
}

bool Agenda::apply_best() {
    const Remedy& best = *std::ranges::max_element(remedies_, {}, promise_of);
    if (promise_of(best) <= 0) return false;
    const Cost before = gap();
    const Cost potential = best.potential();
    const double work = std::max(1.0, best.apply());
    // A turn that was cut short says nothing.
    if (search_.context().must_stop()) return true;
    const double yield = std::min(1.0, (before - gap()) / potential);
    for (const Remedy& remedy : remedies_) remedy.record.waited += work;
    best.record = {best.record.work == 0 ? yield : std::lerp(best.record.yield, yield, planning.weight_of_last),
                   best.growth * work};
    return true;
}

}  // namespace crewpair
