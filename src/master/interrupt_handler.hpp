#pragma once

#include <ClpEventHandler.hpp>

#include "platform/interrupt.hpp"

namespace crewpair {

/// CLP's own time limit counts processor seconds, and knows nothing of the other ranks' requests.
class InterruptHandler final : public ClpEventHandler {
public:
    explicit InterruptHandler(Interrupt& interrupt) : interrupt_(&interrupt) {}

    int event(Event which) override {
        constexpr int carry_on = -1;
        return which == endOfIteration && interrupt_->requested() ? 0 : carry_on;
    }
    [[nodiscard]] ClpEventHandler* clone() const override { return new InterruptHandler(*this); }

private:
    Interrupt* interrupt_;
};

}  // namespace crewpair
