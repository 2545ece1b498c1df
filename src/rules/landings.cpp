#include "rules/registry.hpp"

namespace crewpair {
namespace {

/// Operated legs, in a duty and in a pairing.
class Landings final : public Rule {
public:
    enum Counter { in_duty, in_pairing };

    Landings(const Instance& /*instance*/, const Rules& rules)
        : most_in_duty_(rules.extra.number("max_landings", infinity)),
          most_in_pairing_(rules.extra.number("max_pairing_landings", infinity)) {}

    [[nodiscard]] int counter_count() const override { return in_pairing + 1; }

    [[nodiscard]] Cost take(const Trip& /*before*/, const Trip& after, bool operated,
                            std::span<int> counters) const override {
        if (after.duty_legs == 1) counters[in_duty] = 0;
        if (!operated) return 0;
        return ++counters[in_duty] > most_in_duty_ || ++counters[in_pairing] > most_in_pairing_ ? forbidden : 0;
    }

    void mark(const Trip& /*trip*/, Wait wait, std::span<const int> counters, Marks& marks) const override {
        if (most_in_duty_ < infinity && !wait.resting) marks.add(counters[in_duty]);
        if (most_in_pairing_ < infinity) marks.add(counters[in_pairing]);
    }

private:
    double most_in_duty_;
    double most_in_pairing_;
};

}  // namespace

RuleType landings_rule() {
    return {{{"max_landings", 1, 100}, {"max_pairing_landings", 1, 10'000}}, make_rule<Landings>};
}

}  // namespace crewpair
