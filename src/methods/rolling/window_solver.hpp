#pragma once

#include "method_parts/branching.hpp"
#include "method_parts/context.hpp"
#include "method_parts/neighbourhood.hpp"
#include "run_state/window_record.hpp"

namespace crewpair {

/// A window of a plan, with all that a team needs to solve it again.
struct WindowOrder {
    Neighbourhood part;
    /// For each of its legs: the proposed next one in its cluster, or no_leg.
    std::vector<LegId> proposed;
    bool surrogates = true;
    PhaseRule phases = PhaseRule::dynamic;
    double fractional_share = 0;
    bool retrospective = true;
};

struct WindowAnswer {
    Alternative alternative;
    /// But for its number.
    WindowRecord record;
    bool is_whole = false;
};

/// By the peers of the context. The first of them holds the aggregated master and the complementary problem, and has
/// the answer.
[[nodiscard]] WindowAnswer solve_window(const Context& context, const WindowOrder& order);

}  // namespace crewpair
