#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "master/airport_flows.hpp"
#include "master/stretch_team.hpp"
#include "platform/instruction_set.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

/// A dual variable, as its change since the start of the solve: that is small enough for single precision.
struct PdhgRows {
    std::vector<float> lower;
    std::vector<float> upper;
    std::vector<float> step;
    /// The proximal term: each step's result shrinks by this factor towards the start.
    std::vector<float> shrink;
};

struct PdhgColumn {
    /// At the duals from which the solve starts.
    float reduced_cost;
    float value;
    float step;
    /// Its coefficient in its base's row.
    float credit;
    std::int32_t base;
    /// Its rows, rising, are PdhgProblem::entries[first_entry, first_entry + length).
    std::int32_t first_entry;
    std::int32_t length;
};

/// A column's coefficient in the row of a quota.
struct PdhgQuota {
    std::int32_t row = 0;
    float amount = 0;
};

/// The master, or a stretch of it, for the primal-dual hybrid gradient method.
struct PdhgProblem {
    /// In order of time.
    std::vector<PdhgColumn> columns;
    std::vector<std::int32_t> entries;
    /// Those of the window, which `entries` count from its first.
    PdhgRows legs;
    /// The bases, and then the quotas.
    PdhgRows bases;
    std::vector<float> credit_room;
    /// For each column, `quota_slots` of them. Those that it does not need have no amount.
    std::vector<PdhgQuota> quotas;
    int quota_slots = 0;
    AirportFlows flows;
    int iterations = 0;
    int restart_period = 0;
    /// The airports' potentials take a step in one of so many iterations.
    int potentials_period = 1;
};

struct PdhgSolution {
    std::vector<float> values;
    /// By row: the whole move, and the part of it that airport potentials do not explain.
    std::vector<float> leg_moves;
    std::vector<float> own_moves;
    std::vector<float> base_moves;
};

/// Reflected Halpern iterations of PDHG with restarts. An interrupt of any member ends the whole team's at the same
/// iteration.
[[nodiscard]] PdhgSolution run_pdhg(const PdhgProblem& problem, const StretchTeam& team, Interrupt& interrupt,
                                    InstructionSet set = available_instruction_sets().back());

}  // namespace crewpair
