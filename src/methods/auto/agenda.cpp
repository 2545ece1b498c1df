#include "methods/auto/agenda.hpp"

#include <algorithm>
#include <cmath>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct AgendaTuning {
    /// The weight of a remedy's last turn in its averages.
    double weight_of_last = 0.5;
    /// However little it has gained, it is trusted with this share of its potential.
    double least_hope = 0.003;
    /// Its promise has doubled once the others have done so many times its own work, as they change what it finds.
    double waits_to_double = 4;
};
CREWPAIR_TUNING(AgendaTuning, planning, weight_of_last, least_hope, waits_to_double);

}  // namespace

Cost Agenda::gap() const {
    const Progress now = search_.progress();
    return now.cost - now.bound.value_or(0);
}

double Agenda::promise(const Entry& entry) const {
    const Cost potential = entry.remedy.potential();
    if (potential <= 0) return 0;
    if (entry.work == 0) return infinity;
    const Cost gain = std::clamp(entry.gain, planning.least_hope * potential, potential);
    return gain / entry.work * (1 + entry.waited / (planning.waits_to_double * entry.work));
}

bool Agenda::apply_best() {
    Entry& best = *std::ranges::max_element(entries_, {}, [this](const Entry& entry) { return promise(entry); });
    if (promise(best) <= 0) return false;
    const Cost before = gap();
    const double work = std::max(1.0, best.remedy.apply());
    const double weight = best.work == 0 ? 1 : planning.weight_of_last;
    best.gain = std::lerp(best.gain, before - gap(), weight);
    best.work = std::lerp(best.work, work, weight);
    for (Entry& entry : entries_) entry.waited += work;
    best.waited = 0;
    if (std::getenv("V")) { const Progress p = search_.progress(); std::printf("%.1f s remedy %d gain %.0f work %.0fM cost %.0f pen %.0f bound %.0f est %.0f gap %.3f\n", p.seconds, int(&best - entries_.data()), before - gap(), work / 1e6, p.cost, load_cost(search_.context().instance, load_of(search_.context().instance, search_.plan())), p.bound.value_or(0), p.estimate.value_or(0), gap_percent(p).value_or(0)); std::fflush(stdout); }  // LAB
    return true;
}

}  // namespace crewpair
