#include <algorithm>
#include <cmath>

#include "rules/registry.hpp"

namespace crewpair {
namespace {

/// A rest lasts at least so many times as long as the duty before it.
class RestPerDuty final : public Rule {
public:
    RestPerDuty(const Instance& instance, const Rules& rules)
        : instance_(instance), rules_(rules), factor_(rules.extra.number("rest_per_duty", 0)) {}

    [[nodiscard]] Cost take(const Trip& before, const Trip& after, bool /*operated*/,
                            std::span<int> /*counters*/) const override {
        const bool has_rested = before.last != nullptr && after.duty_legs == 1;
        return has_rested && after.last->departure < earliest_departure(before) ? forbidden : 0;
    }

    void mark(const Trip& trip, Wait wait, std::span<const int> /*counters*/, Marks& marks) const override {
        if (!wait.resting) return;
        // A trip gets onto the timeline when its shortest rest is over, and most need no more than that.
        const Minutes earliest = earliest_departure(trip);
        const bool needs_more = rules_.is_layover(earliest - 1 - trip.last->arrival);
        marks.add(needs_more ? since_start(instance_, earliest) : 0);
    }

private:
    /// A product such as 1.1 times 700 may come out a hair above its whole value.
    static constexpr double rounding = 1e-6;

    [[nodiscard]] Minutes earliest_departure(const Trip& trip) const {
        const Minutes briefings = rules_.briefings();
        const Minutes duty = trip.last->arrival - trip.duty_first->departure + briefings;
        return trip.last->arrival + briefings + static_cast<Minutes>(std::ceil(factor_ * duty - rounding));
    }

    const Instance& instance_;
    const Rules& rules_;
    double factor_;
};

}  // namespace

RuleType rest_per_duty_rule() {
    return {{{"rest_per_duty", 0, 5, false}}, make_rule<RestPerDuty>};
}

}  // namespace crewpair
