#pragma once

#include <span>
#include <vector>

#include "decomposition/column.hpp"
#include "model/written_plan.hpp"
#include "pricing/appraisal.hpp"

namespace crewpair {

/// Columns of which no two operate the same leg.
using Solution = std::vector<Column>;

/// What pairings ask of the bases: the credit of each, and then the count against each quota.
using Load = std::vector<double>;

[[nodiscard]] Load load_of(const Instance& instance, const Solution& solution);
void add_load(const Instance& instance, const Column& column, double sign, Load& load);
/// What it costs above the limits.
[[nodiscard]] Cost load_cost(const Instance& instance, std::span<const double> load);
[[nodiscard]] int operated_legs(const Column& column);
/// What the legs that the column operates would cost uncovered.
[[nodiscard]] Cost penalty_saved(const Instance& instance, const Column& column);
/// Of the legs that must be covered.
[[nodiscard]] int count_uncovered(const Instance& instance, const Solution& solution);
[[nodiscard]] Cost uncovered_penalty(const Instance& instance, const Solution& solution);
[[nodiscard]] Cost total_cost(const Instance& instance, const Solution& solution);
/// Per leg: the index of the column that operates it, or -1.
[[nodiscard]] std::vector<int> operators(const Instance& instance, const Solution& solution);
/// The pairings by base and then by departure.
[[nodiscard]] Plan to_plan(const Solution& solution);
/// The columns of the pairings that are legal.
[[nodiscard]] Solution appraise_all(const Appraiser& appraiser, const Plan& plan);
/// The pairings of a user's plan that are legal and do not clash with an earlier one.
[[nodiscard]] Solution usable_part(const Appraiser& appraiser, const WrittenPlan& written);
/// Gives up the pairings that are missed least, until the plan keeps to every hard limit on the whole plan.
void shed_excess(const Instance& instance, Solution& solution);

}  // namespace crewpair
