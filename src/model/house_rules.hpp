#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/expression.hpp"
#include "model/units.hpp"

namespace crewpair {

/// A rule of the language in docs/house-rules.md, on any unit but the plan. It has a requirement, a price, or both.
struct HouseRule {
    std::string name;
    /// Of its section in the rules file; zero for a rule that a key stands for.
    int line = 0;
    Unit unit = Unit::leg;
    /// It passes over the units for which this does not hold.
    Expression when = Expression::number(1);
    /// Without a price, a unit for which this does not hold is illegal. With one it is `a at_most b`, and the price
    /// is paid for each unit by which a exceeds b.
    std::optional<Expression> requirement = {};
    /// Without a requirement, each unit pays it once.
    std::optional<Expression> price = {};
};

/// A rule on the whole plan.
struct PlanLimit {
    std::string name;
    int line = 0;
    /// A sum over legs, connections, duties, layovers or pairings.
    Expression sum;
    double most = 0;
    /// For each unit above `most`. It is infinite if a plan above it is illegal.
    Cost price = infinity;
};

/// The rules that a rules file spells out, with the data that they read.
struct HouseRules {
    std::vector<HouseRule> rules;
    std::vector<PlanLimit> plan_limits;
    /// By Expression::column, and then by leg or by airport. Names, fleets and tails are columns too.
    std::vector<std::vector<double>> leg_columns;
    std::vector<std::vector<double>> airport_columns;

    [[nodiscard]] bool empty() const { return rules.empty() && plan_limits.empty(); }
};

}  // namespace crewpair
