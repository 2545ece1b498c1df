#pragma once

#include <cstdint>
#include <optional>

#include "run_state/checkpoint.hpp"
#include "run_state/progress.hpp"

// What the desk asks of a team.
namespace crewpair {

/// A plan's costs, as far as a team needs them.
struct PlanCosts {
    Cost cost = 0;
    Cost uncovered_penalty = 0;
};

/// What every ticket says of the search.
struct Briefing {
    Limits limits;
    PlanCosts plan;
    std::optional<Cost> bound;
    int days_per_task = 0;
    /// See Context::width.
    int width = 0;
    /// The team sends a state to resume from so often.
    double seconds_between_states = infinity;
};

/// It comes with the month's relaxation, which goes back with any proof that was made.
struct RootOrder {
    enum class Step : std::uint8_t { first_round, start, converge, tighten };

    Step step = Step::converge;
    /// To converge; see MonthRelaxation. To tighten, the rounds are the proofs that it may make.
    PricingLevel level = PricingLevel::quick;
    int rounds = 1;
    double tolerance = 0;
    double time_share = 1;
    /// So far.
    int proofs = 0;
};

/// It comes with a master and the columns that are fixed in it.
struct DiveOrder {
    std::uint64_t seed = 0;
    /// Of column generation, before all else.
    int converging_rounds = 0;
    /// Zero makes it a quick dive.
    int annealing_rounds = 0;
    /// Of a dive that is resumed.
    int rounds_annealed = 0;
    double work = 0;
};

struct DiveResult {
    Solution plan;
    /// The plan was then completed greedily.
    bool has_open_rows = false;
    int steps = 0;
    /// Empty unless the dive was cut short.
    DiveState state;
};

}  // namespace crewpair
