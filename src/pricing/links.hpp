#pragma once

#include <vector>

#include "decomposition/pricer.hpp"
#include "pricing/usage.hpp"

namespace crewpair {

/// The arcs that clusters prefer and that fixed arcs demand. Leaving a link unused adds to a pairing's
/// incompatibility; for a fixed arc it adds more than any pairing may have.
class Links {
public:
    void build(const PricingRequest& request);

    /// The incompatibility that a pairing may have.
    [[nodiscard]] int limit() const { return limit_; }
    [[nodiscard]] bool any() const { return !ends_.empty(); }
    [[nodiscard]] LegId next(Step step) const { return applies(step) ? ends_[step.leg()].next : no_leg; }
    [[nodiscard]] LegId previous(Step step) const { return applies(step) ? ends_[step.leg()].previous : no_leg; }
    /// What it adds to reach `step` other than from previous(step), and to go on other than to next(step).
    [[nodiscard]] Usage entering(Step step) const {
        return applies(step) ? resource::incompatibility.of(ends_[step.leg()].entering) : 0;
    }
    [[nodiscard]] Usage leaving(Step step) const {
        return applies(step) ? resource::incompatibility.of(ends_[step.leg()].leaving) : 0;
    }
    /// Whether there is no other way to reach `step`, and none to go on from it.
    [[nodiscard]] bool must_be_entered(Step step) const { return applies(step) && ends_[step.leg()].entering > limit_; }
    [[nodiscard]] bool must_be_left(Step step) const { return applies(step) && ends_[step.leg()].leaving > limit_; }
    /// What it adds to take `after` right behind `before`.
    [[nodiscard]] Usage between(Step before, Step after) const {
        return after.operated() && next(before) == after.leg() ? 0 : leaving(before) + entering(after);
    }

private:
    struct Ends {
        LegId next = no_leg;
        LegId previous = no_leg;
        int entering = 0;
        int leaving = 0;
    };

    [[nodiscard]] bool applies(Step step) const { return !ends_.empty() && step.operated(); }
    void link(const std::vector<LegId>& successors, const Scope& scope, int weight);

    std::vector<Ends> ends_;
    int limit_ = 0;
};

}  // namespace crewpair
