#include "method_parts/phases.hpp"

namespace crewpair {

Phases::Advice Phases::observe(const Observation& seen) {
    if (rule_ != PhaseRule::dynamic) {
        constexpr int last_fixed_phase = 2;
        if (!seen.stalled) return Advice::go_on;
        if (rule_ == PhaseRule::none || k_ == last_fixed_phase) return Advice::finished;
        ++k_;
        return Advice::go_on;
    }
    if (seen.least_reduced_cost <= threshold_ && !seen.stalled) return Advice::go_on;
    constexpr int last_phase = 3;
    const bool too_fractional = seen.fractional > fractional_share_ * seen.rows;
    if (k_ == last_phase) {
        if (!too_fractional) return Advice::finished;
        k_ = 1;
        return Advice::fix_some;
    }
    // Halving the threshold keeps the phase going only while the phase still yields something.
    if (too_fractional && !seen.stalled) {
        threshold_ /= 2;
    } else {
        ++k_;
    }
    return Advice::go_on;
}

}  // namespace crewpair
