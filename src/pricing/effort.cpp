#include "pricing/effort.hpp"

#include "model/random.hpp"

namespace crewpair {
namespace {

/// In shares of the limits and of the costs, so that a level means the same under any rules.
struct Coarseness {
    double credit;
    double span;
    int legs;
    double expected_credit;
    double detours;
    int beam;
};

constexpr Coarseness coarse{.credit = 0.1, .span = 0.15, .legs = 1, .expected_credit = 0.3, .detours = 1, .beam = 2};
constexpr Coarseness fine{.credit = 0.03, .span = 0.05, .legs = 0, .expected_credit = 0.15, .detours = 2, .beam = 4};

}  // namespace

Effort effort_for(const Network& network, PricingLevel level, std::uint64_t seed) {
    if (level == PricingLevel::exact) return {};
    const Costs& costs = network.instance.costs;
    const Coarseness& coarseness = level == PricingLevel::quick ? coarse : fine;
    // Duals adapt to whatever pricing always overlooks, so each task overlooks something else.
    Random random(seed);
    const auto jittered = [&](double amount) {
        return static_cast<int>(std::min<double>(minutes_per_day, amount * (0.5 + random.unit())));
    };
    Effort effort{.exact = false};
    effort.tolerance = resource::credit.of(jittered(coarseness.credit * network.max_half_minutes));
    effort.tolerance |= resource::duty_edge.of(jittered(coarseness.span * network.max_duty_span));
    effort.tolerance |= resource::legs.of(coarseness.legs);
    effort.expected_credit = static_cast<int>(coarseness.expected_credit * network.max_half_minutes);
    effort.window = coarseness.detours * (costs.hotel + costs.deadhead + network.top_up(0) / 4);
    effort.beam = coarseness.beam;

    const Cost duty_pay = network.pay * 0.5 * network.max_half_minutes;
    if (level == PricingLevel::thorough) {
        effort.rig_credit = 0.6 * duty_pay * (0.5 + random.unit());
        effort.rig_debit = 1.2 * duty_pay * random.unit();
    } else {
        // One ranking keeps the fronts small. Most tasks guess that the rest of the pairing earns more than its rig.
        const bool guess_deficit = random.chance(0.2);
        effort.rig_credit = (guess_deficit ? -1 : 0.5) * duty_pay * random.unit();
        effort.rig_debit = -effort.rig_credit;
    }
    return effort;
}

}  // namespace crewpair
