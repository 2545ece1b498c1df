#include "master/complementary_problem.hpp"

#include <algorithm>

namespace crewpair {
namespace {

std::vector<Variable> incompatible_variables(const AggregatedMaster& aggregated) {
    const MasterProblem& master = aggregated.master;
    const Partition& partition = aggregated.partition;
    std::vector<Variable> variables;
    for (const LegId leg : master.rows()) {
        if (partition.begins_cluster(leg) && partition.next(leg) == no_leg) continue;
        variables.push_back({Variable::Kind::shortage, leg});
        variables.push_back({Variable::Kind::surplus, leg});
    }
    for (int column = 0; column < master.pool.size(); ++column) {
        if (!partition.is_compatible(master.pool.steps(column))) variables.push_back({Variable::Kind::column, column});
    }
    return variables;
}

/// The CP's rows in stretches of time, each with the variables that have no entry in any other.
class StretchedProblem {
public:
    StretchedProblem(const AggregatedMaster& aggregated, int stretches, Cost threshold, int most)
        : parts(stretches), row_of(aggregated.master.scope.legs.size(), -1), variables_(stretches) {
        const MasterProblem& master = aggregated.master;
        std::vector<int> stretch_of(row_of.size());
        for (std::int64_t row = 0; row < master.row_count(); ++row) {
            const LegId leg = master.rows()[row];
            stretch_of[leg] = static_cast<int>(row * stretches / master.row_count());
            if (!aggregated.partition.begins_cluster(leg)) row_of[leg] = parts[stretch_of[leg]].rows++;
        }
        std::vector<Partition::Term> terms;
        for (const Variable variable : incompatible_variables(aggregated)) {
            aggregated.transform(variable, terms);
            std::erase_if(terms, [this](const Partition::Term& term) { return row_of[term.leg] < 0; });
            const int stretch = terms.empty() ? 0 : stretch_of[terms.front().leg];
            if (std::ranges::any_of(terms,
                                    [&](const Partition::Term& term) { return stretch_of[term.leg] != stretch; }))
                continue;
            ComplementaryPart& part = parts[stretch];
            for (const auto& [leg, coefficient] : terms)
                part.entries.push_back({row_of[leg], static_cast<float>(coefficient)});
            part.ends.push_back(static_cast<std::int32_t>(part.entries.size()));
            // With costs that the current leg duals have reduced, the simplex method moves only the duals that it must.
            part.costs.push_back(aggregated.reduced_cost(variable));
            variables_[stretch].push_back(variable);
        }
        for (ComplementaryPart& part : parts) {
            part.threshold = threshold;
            part.most = (most + stretches - 1) / stretches;
        }
    }

    void read_combinations(std::size_t stretch, const ComplementaryAnswer& answer,
                           std::vector<Combination>& all) const {
        for (const auto& solution : answer.solutions) {
            Combination& combination = all.emplace_back();
            for (const auto& [variable, weight] : solution)
                combination.parts.emplace_back(variables_[stretch][variable], weight);
        }
    }

    std::vector<ComplementaryPart> parts;
    /// Per leg: its row in its stretch's part, or -1.
    std::vector<int> row_of;

private:
    std::vector<std::vector<Variable>> variables_;
};

}  // namespace

ComplementaryResult solve_complementary(AggregatedMaster& aggregated, Cost threshold, int most, Interrupt& interrupt) {
    const StretchedProblem whole(aggregated, 1, threshold, most);
    const ComplementaryAnswer answer = solve_part(whole.parts.front(), interrupt);
    ComplementaryResult result{{}, answer.least, answer.solved};
    whole.read_combinations(0, answer, result.improving);
    if (answer.duals.empty()) return result;
    MasterProblem& master = aggregated.master;
    for (const LegId leg : master.rows()) {
        const LegId next = aggregated.partition.next(leg);
        if (whole.row_of[leg] >= 0) master.duals.legs[leg] += answer.duals[whole.row_of[leg]];
        if (next != no_leg) master.duals.legs[leg] -= answer.duals[whole.row_of[next]];
    }
    return result;
}

std::vector<Combination> solve_partial_problems(const AggregatedMaster& aggregated, int stretches, Cost threshold,
                                                int most, ComplementaryRunner& runner, const Deadline& deadline) {
    const StretchedProblem problem(aggregated, stretches, threshold, most);
    const std::vector<ComplementaryAnswer> answers = runner.solve_parts(problem.parts, deadline);
    std::vector<Combination> improving;
    for (std::size_t stretch = 0; stretch < answers.size(); ++stretch)
        problem.read_combinations(stretch, answers[stretch], improving);
    return improving;
}

}  // namespace crewpair
