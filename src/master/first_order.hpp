#pragma once

#include "master/stretch.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

/// What a first-order solve makes of a stretch, or of several in a row.
struct StretchSolution {
    struct Value {
        int column;
        float value;
    };
    /// Of the columns for which it is not zero.
    std::vector<Value> values;
    /// For the own rows: the dual, and the part of its move that airport potentials do not explain.
    std::vector<Cost> leg_duals;
    std::vector<float> own_moves;
    std::vector<Cost> base_duals;
    std::vector<Cost> quota_duals;
    /// The squares of the distances that the two sides travelled, each in the norm of its steps.
    WideSum primal_travel;
    WideSum dual_travel;
    /// Of the columns, times their values.
    WideSum reduced_costs;
    std::size_t nonzeros = 0;

    /// Adds the solution of the next stretch.
    void append(const StretchSolution& next);
};

/// What a member of a team should have at least, or its iteration is shorter than the exchange that follows it.
inline constexpr std::size_t steps_per_member = 20'000;

/// One member's part in a solve, on as many threads as pay. Only the calling thread asks `team` and `interrupt`.
[[nodiscard]] StretchSolution solve_stretch(const MasterProblem& master, const Stretch& stretch, int iterations,
                                            Team& team, Interrupt& interrupt,
                                            std::size_t least_steps = steps_per_member);

class FirstOrderRunner {
public:
    virtual ~FirstOrderRunner() = default;
    /// Gives the bits that solve_stretch gives for the whole master, however many ranks share the work.
    [[nodiscard]] virtual StretchSolution iterate(const MasterProblem& master, int iterations,
                                                  const Deadline& deadline) = 0;
};

/// Moves the master's values and duals towards the optimum over its pool, from where they are.
void solve_first_order(MasterProblem& master, int iterations, FirstOrderRunner& runner, const Deadline& deadline);

}  // namespace crewpair
