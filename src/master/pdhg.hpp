#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "decomposition/interrupt.hpp"
#include "master/airport_flows.hpp"
#include "model/instruction_set.hpp"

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

/// The rows that some columns touch, and the leading part of them in which those columns begin.
struct RowWindow {
    std::int32_t begin = 0;
    std::int32_t own_end = 0;
    std::int32_t end = 0;
};

/// The master, or a slice of its columns, for the primal-dual hybrid gradient method.
struct PdhgProblem {
    /// In order of their first row.
    std::vector<PdhgColumn> columns;
    std::vector<std::int32_t> entries;
    /// One for each row of the window.
    PdhgRows legs;
    /// The bases, and then the quotas.
    PdhgRows bases;
    std::vector<float> credit_room;
    /// For each column, `quota_slots` of them. Those that it does not need have no amount.
    std::vector<PdhgQuota> quotas;
    int quota_slots = 0;
    AirportFlows flows;
    RowWindow window;
    int iterations = 0;
    int restart_period = 0;
};

struct PdhgSolution {
    std::vector<float> values;
    /// For the window's own rows: the whole move, and the part of it that airport potentials do not explain.
    std::vector<float> leg_moves;
    std::vector<float> own_moves;
    std::vector<float> base_moves;
};

/// Joins the slices of one problem. The sums are integers, so that they do not depend on how it is sliced.
class PdhgTeam {
public:
    virtual ~PdhgTeam() = default;
    /// Adds the other slices' parts to `cover`, which spans this slice's window, and to `totals`.
    virtual void add_up(std::span<std::int64_t> cover, std::span<std::int64_t> totals) = 0;
};

/// Reflected Halpern iterations of PDHG with restarts. `team` is null for a whole problem. An interrupt of any
/// slice ends all of them at the same iteration.
[[nodiscard]] PdhgSolution run_pdhg(const PdhgProblem& problem, PdhgTeam* team, Interrupt& interrupt,
                                    InstructionSet set = available_instruction_sets().back());

/// What a slice should have at least, or its iteration is shorter than the exchange that follows it.
inline constexpr std::size_t entries_per_slice = 20'000;

/// The same bits, from as many of this thread's ThreadPool as pay. Only the calling thread asks `team` and `interrupt`.
[[nodiscard]] PdhgSolution run_pdhg_on_threads(const PdhgProblem& problem, PdhgTeam* team, Interrupt& interrupt,
                                               std::size_t least_entries = entries_per_slice);

/// The size of PdhgTeam::add_up's totals: each base's credit, each cell's net arrivals, and last the number of slices
/// that want to stop.
[[nodiscard]] inline std::size_t total_count(const PdhgProblem& problem) {
    return problem.bases.step.size() + problem.flows.imbalance.size() + 1;
}

/// Cuts a problem, or a slice, by time into `count` slices of about equal work.
[[nodiscard]] std::vector<PdhgProblem> slice(const PdhgProblem& problem, int count);
[[nodiscard]] PdhgSolution join(const std::vector<PdhgSolution>& slices);

class PdhgRunner {
public:
    virtual ~PdhgRunner() = default;
    /// Gives the bits that run_pdhg gives, however many ranks share the work.
    [[nodiscard]] virtual PdhgSolution iterate(const PdhgProblem& problem, const Deadline& deadline) = 0;
};

}  // namespace crewpair
