#include "rules/registry.hpp"

namespace crewpair {
namespace {

/// A penalty for each connection that leaves little room for a delay.
class ShortConnection final : public Rule {
public:
    ShortConnection(const Instance& instance, const Rules& rules)
        : instance_(instance),
          comfortable_(static_cast<Minutes>(rules.extra.number("short_connection", 0))),
          penalty_(rules.extra.number("short_connection_penalty", 0)) {}

    [[nodiscard]] Cost gap_fee(const Leg& from, const Leg& to, bool rests) const override {
        return !rests && to.departure - from.arrival < comfortable_ ? penalty_ : 0;
    }

    void mark(const Trip& trip, Wait wait, std::span<const int> /*counters*/, Marks& marks) const override {
        if (!wait.resting) marks.add(since_start(instance_, trip.last->arrival));
    }

    void outline(Outline& outline) const override { outline.largest_fee += penalty_; }

private:
    const Instance& instance_;
    Minutes comfortable_;
    Cost penalty_;
};

}  // namespace

RuleType short_connection_rule() {
    return {{{"short_connection", 0, 1e6, true, "short_connection_penalty"},
             {"short_connection_penalty", 0, 1e9, false, "short_connection"}},
            make_rule<ShortConnection>};
}

}  // namespace crewpair
