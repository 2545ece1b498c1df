#include "master/complementary_part.hpp"

#include <algorithm>

#include "master/linear_program.hpp"

namespace crewpair {
namespace {

/// Takes the solution's variables out of the LP.
std::vector<ComplementaryAnswer::Weight> extract_solution(LinearProgram& lp, int variables) {
    std::vector<ComplementaryAnswer::Weight> solution;
    double largest = 0;
    for (int variable = 0; variable < variables; ++variable) {
        if (lp.value(variable) <= 0) continue;
        solution.push_back({variable, lp.value(variable)});
        largest = std::max(largest, lp.value(variable));
        lp.forbid(variable);
    }
    for (auto& [variable, weight] : solution) weight /= largest;
    return solution;
}

}  // namespace

ComplementaryAnswer solve_part(const ComplementaryPart& part, Interrupt& interrupt) {
    ComplementaryAnswer answer;
    if (part.costs.empty()) return answer;
    const Cost cheapest = answer.least = std::ranges::min(part.costs);
    if (cheapest >= part.threshold) return answer;

    LinearProgram lp;
    for (int row = 0; row < part.rows; ++row) lp.add_row(0, 0, true);
    const int convexity = lp.add_row(1, 1, true);
    const auto variables = static_cast<int>(part.costs.size());
    std::vector<LinearProgram::Entry> entries;
    for (int variable = 0, at = 0; variable < variables; ++variable) {
        entries.assign(1, {convexity, 1});
        for (; at < part.ends[variable]; ++at) entries.push_back({part.entries[at].row, part.entries[at].coefficient});
        // Raising all costs alike changes no solution, and makes the slack basis dual feasible.
        lp.add_column(part.costs[variable] - cheapest, entries, false);
    }
    const auto solve = [&] {
        return lp.solve(LinearProgram::Method::dual, interrupt) == LinearProgram::Outcome::optimal;
    };
    answer.solved = solve();
    if (!answer.solved) return answer;
    answer.least = lp.objective() + cheapest;
    for (int row = 0; row < part.rows; ++row) answer.duals.push_back(lp.dual(row));
    while (lp.objective() + cheapest < part.threshold && std::ssize(answer.solutions) < part.most) {
        answer.solutions.push_back(extract_solution(lp, variables));
        if (std::ssize(answer.solutions) == part.most || !solve()) break;
    }
    return answer;
}

}  // namespace crewpair
