#include <algorithm>

#include "rules/registry.hpp"

namespace crewpair {
namespace {

class MaxRest final : public Rule {
public:
    explicit MaxRest(const Instance& instance) : longest_gap_(instance.rules.max_rest + instance.rules.briefings()) {}

    [[nodiscard]] Cost gap_fee(const Leg& from, const Leg& to, bool rests) const override {
        return rests && to.departure - from.arrival > longest_gap_ ? forbidden : 0;
    }

    /// Both sweeps then let a waiting crew expire, so no mark is needed.
    void outline(Outline& outline) const override {
        outline.longest_layover = std::min(outline.longest_layover, longest_gap_);
    }

private:
    Minutes longest_gap_;
};

}  // namespace

RuleType max_rest_rule() {
    return {{}, make_rule<MaxRest>};
}

}  // namespace crewpair
