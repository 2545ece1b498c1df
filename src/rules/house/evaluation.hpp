#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/instance.hpp"

// Pricing works an expression out for all of its cases at once, ahead of any search.
namespace crewpair {

/// One for each case.
using Values = std::vector<double>;
/// The values of the parts that are given and not worked out. It must know every fact and quantity.
using GivenValues = std::function<std::optional<Values>(const Expression&)>;

[[nodiscard]] Values evaluate_cases(const Expression& expression, std::size_t cases, const GivenValues& given);

/// By the code of a step, for an expression that speaks of one leg and the base alone.
[[nodiscard]] Values evaluate_steps(const Expression& expression, const Instance& instance, const Rules& rules,
                                    BaseId base);

/// What an expression speaks of. What lies within a quantity does not count.
struct Dependence {
    bool first = false;
    bool last = false;
    bool base = false;
    bool role = false;
    bool quantity = false;

    void add(const Expression& expression);
};

}  // namespace crewpair
