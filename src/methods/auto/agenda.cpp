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

}  // namespace

Cost Agenda::gap() const {
    const Progress now = search_.progress();
    return now.cost - now.bound.value_or(0);
}

double Agenda::promise(const Entry& entry) const {
    const auto& [apply, potential, yield, work, growth] = entry.remedy;
    if (potential() <= 0) return 0;
    if (work == 0) return infinity;
    return std::max(yield, planning.least_yield) * potential() / work *
           (1 + entry.waited / (planning.waits_to_double * work));
}

bool Agenda::apply_best() {
    Entry& best = *std::ranges::max_element(entries_, {}, [this](const Entry& entry) { return promise(entry); });
    if (promise(best) <= 0) return false;
    Remedy& remedy = best.remedy;
    const Cost before = gap();
    const Cost potential = remedy.potential();
    const double work = std::max(1.0, remedy.apply());
    const double yield = std::min(1.0, (before - gap()) / potential);
    remedy.yield = remedy.work == 0 ? yield : std::lerp(remedy.yield, yield, planning.weight_of_last);
    remedy.work = remedy.growth * work;
    for (Entry& entry : entries_) entry.waited += work;
    best.waited = 0;
    if (std::getenv("V")) { const Progress p = search_.progress(); std::printf("%.1f s remedy %d gain %.0f work %.0fM cost %.0f pen %.0f bound %.0f est %.0f gap %.3f\n", p.seconds, int(&best - entries_.data()), before - gap(), work / 1e6, p.cost, load_cost(search_.context().instance, load_of(search_.context().instance, search_.plan())), p.bound.value_or(0), p.estimate.value_or(0), gap_percent(p).value_or(0)); std::fflush(stdout); }  // LAB
    return true;
}

}  // namespace crewpair
