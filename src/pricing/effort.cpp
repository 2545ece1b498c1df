#include "pricing/effort.hpp"

#include <array>
#include <cmath>

#include "platform/random.hpp"
#include "platform/tuning.hpp"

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
    double tally;
};

/// Of the quick level, and of the finer ones.
struct QuickPricing {
    double credit = 0.1;
    double span = 0.15;
    double expected_credit = 0.3;
    double detours = 1;
    int beam = 2;
};
CREWPAIR_TUNING(QuickPricing, coarse, credit, span, expected_credit, detours, beam);

struct FinePricing {
    double credit = 0.03;
    double span = 0.05;
    double expected_credit = 0.15;
    double detours = 2;
    int beam = 4;
};
CREWPAIR_TUNING(FinePricing, fine, credit, span, expected_credit, detours, beam);

Coarseness coarseness_of(PricingLevel level) {
    // The legs and the tally must fit into their fields, so they are not tuned.
    constexpr double coarse_tally = 0.5;
    constexpr double fine_tally = 0.2;
    if (level == PricingLevel::quick)
        return {coarse.credit, coarse.span, 1, coarse.expected_credit, coarse.detours, coarse.beam, coarse_tally};
    return {fine.credit, fine.span, 0, fine.expected_credit, fine.detours, fine.beam, fine_tally};
}

/// What a pass of exact pricing forgives: in times, as a share of a duty's span, and in guarantees, of its pay.
/// And it tells waits apart by stretches that are a share of their range.
struct Pass {
    double of_duty;
    double of_pay;
    double of_waits;
};

constexpr std::array<Pass, 3> bounding_passes{{{1, 3, 0}, {0.16, 0.33, 0.25}, {0.04, 0.08, 0.08}}};
constexpr Pass last_pass{0, 0.02, 0.03};
/// Longer layovers are too rare to widen the range.
constexpr Minutes usual_layover_range = 36 * minutes_per_hour;

/// It must fit into the fields on top of their limits.
constexpr Minutes largest_tolerance = minutes_per_day / 2;

/// The guesses at what the rest of a pairing earns beyond its guarantees, at most, in shares of a full duty's pay.
struct SurplusGuesses {
    double high = 1;
    double low = -2;
    /// What the levels below the thorough one forgive in the ranking for a deficit, which keeps the fronts small.
    double forgiven = 0.12;
    /// A single ranking mostly guesses a surplus, and now and then a deficit.
    double usual = 0.5;
    double deficit = -1;
    double odds_of_deficit = 0.2;
    /// Of the rest of a duty, beyond its rig.
    double in_duty = 0.2;
};
CREWPAIR_TUNING(SurplusGuesses, guesses, high, low, forgiven, usual, deficit, odds_of_deficit, in_duty);

/// The minutes of credit in a full duty with two pilots.
Minutes full_duty(const Network& network) {
    const Minutes longest = network.max_credit / network.credit_units;
    const Law* law = network.book.law();
    return law == nullptr ? longest : std::clamp<Minutes>(law->tables()[Law::loosest].block, 0, longest);
}

Cost duty_pay(const Network& network) {
    return network.pay * network.credit_units * full_duty(network);
}

Effort exact_effort(const Network& network, const Pass& pass) {
    const HouseBounds& bounds = network.book.bounds();
    const Minutes minutes = std::min(static_cast<Minutes>(pass.of_duty * network.max_duty_span), largest_tolerance);
    const auto stretch = [&](bool rests, Minutes range) {
        return bounds.times(rests) ? static_cast<Minutes>(std::ceil(pass.of_waits * std::max<Minutes>(range, 0)))
                                   : Minutes(0);
    };
    return {.tolerance = resource::credit.of(minutes * network.credit_units) | resource::block.of(minutes) |
                         resource::duty_edge.of(minutes) | resource::fdp_edge.of(minutes),
            .tally_tolerance = bounds.share_of_capacity(pass.of_duty),
            .connection_stretch = stretch(false, network.max_connection),
            .layover_stretch = stretch(true, std::min(network.max_layover - network.min_layover, usual_layover_range)),
            .guarantee_tolerance = pass.of_pay * duty_pay(network)};
}

}  // namespace

std::vector<Effort> bounding_efforts(const Network& network) {
    // Under the standard model fronts are small enough as they are.
    const bool has_large_fronts = !network.book.empty() || network.counts_days || network.duty_rig > 0;
    if (!has_large_fronts) return {};
    std::vector<Effort> efforts;
    for (const Pass& pass : bounding_passes) efforts.emplace_back(exact_effort(network, pass)).only_bounds = true;
    return efforts;
}

Effort effort_for(const Network& network, PricingLevel level, std::uint64_t seed) {
    if (level == PricingLevel::exact) return exact_effort(network, last_pass);
    const Costs& costs = network.costs;
    const Coarseness coarseness = coarseness_of(level);
    // Duals adapt to whatever pricing always overlooks, so each task overlooks something else.
    Random random(seed);
    const auto jittered = [&](double amount) {
        return static_cast<int>(std::min<double>(largest_tolerance, amount * (0.5 + random.unit())));
    };
    const Minutes credit_tolerance = jittered(coarseness.credit * full_duty(network));
    const Minutes span_tolerance = jittered(coarseness.span * network.max_duty_span);
    Effort effort{.exact = false};
    effort.tolerance = resource::credit.of(credit_tolerance * network.credit_units) |
                       resource::block.of(credit_tolerance) | resource::duty_edge.of(span_tolerance) |
                       resource::fdp_edge.of(span_tolerance) | resource::legs.of(coarseness.legs) |
                       resource::operated.of(coarseness.legs);
    effort.tally_tolerance = network.book.bounds().share_of_capacity(coarseness.tally);
    effort.expected_credit = static_cast<int>(coarseness.expected_credit * full_duty(network) * network.credit_units);
    effort.window = coarseness.detours * (costs.hotel + costs.deadhead + network.top_up(0) / 4);
    effort.beam = coarseness.beam;

    const Cost pay = duty_pay(network);
    // The trip rig alone seldom binds, so it is not worth a second ranking on a dense network.
    if (level == PricingLevel::thorough || network.day_pay > 0) {
        effort.high_surplus = guesses.high * pay * (0.5 + random.unit());
        effort.low_surplus = guesses.low * pay * random.unit();
    } else {
        const double guess = random.chance(guesses.odds_of_deficit) ? guesses.deficit : guesses.usual;
        effort.high_surplus = effort.low_surplus = guess * pay * random.unit();
    }
    if (level != PricingLevel::thorough) effort.guarantee_tolerance = guesses.forgiven * pay;
    if (network.duty_rig > 0) effort.duty_surplus = guesses.in_duty * pay * random.unit();
    const int beginnings = network.book.bounds().beginnings().count();
    if (beginnings > 1) effort.guessed_beginning = random.between(0, beginnings - 1);
    return effort;
}

}  // namespace crewpair
