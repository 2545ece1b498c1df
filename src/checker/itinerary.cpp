#include "checker/itinerary.hpp"

#include <algorithm>

namespace crewpair {

Itinerary::Itinerary(const Instance& instance, const Pairing& pairing)
    : instance_(instance),
      base_(pairing.base),
      steps_(pairing.steps),
      family_(instance.family_of(steps_)),
      rules_(instance.rules_of(family_)) {
    std::size_t first = 0;
    for (std::size_t next = 1; next <= steps_.size(); ++next) {
        if (next == steps_.size() || rules_.is_layover(gap(steps_[next - 1], steps_[next]))) {
            duties_.push_back(steps_.subspan(first, next - first));
            first = next;
        }
    }
}

bool Itinerary::changes_aircraft(Step from, Step to) const {
    const TailId before = leg(from).tail;
    const TailId after = leg(to).tail;
    return before != unknown_tail && after != unknown_tail && before != after;
}

Minutes Itinerary::block(Steps steps) const {
    Minutes sum = 0;
    for (const Step step : steps) sum += step.operated() ? leg(step).duration() : Minutes(0);
    return sum;
}

double Itinerary::credit(Steps steps) const {
    Minutes deadheaded = 0;
    for (const Step step : steps) deadheaded += step.operated() ? Minutes(0) : leg(step).duration();
    return block(steps) + instance_.costs.deadhead_credit * deadheaded;
}

int Itinerary::landings(Steps steps) {
    return static_cast<int>(std::count_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); }));
}

int Itinerary::calendar_days() const {
    const AirportClock& clock = instance_.clocks[home()];
    // A release at the very start of a day does not touch it.
    return clock.day_of(release(steps_) - 1, rules_.day_starts) - clock.day_of(report(steps_), rules_.day_starts) + 1;
}

}  // namespace crewpair
