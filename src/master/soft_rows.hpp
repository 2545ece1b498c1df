#pragma once

#include <vector>

#include "master/master_problem.hpp"
#include "model/base_penalty.hpp"

// The rows that a plan may pass at a price: each base's credit, and the quotas.
namespace crewpair {

/// A base's penalty is convex with kinks. While its price stays in such a range, the row acts as one limit at `room`.
struct PriceRange {
    Cost lowest = 0;
    Cost highest = 0;
    /// Infinite if the base has no limit on this side; its price is then zero.
    double room = infinity;
};

/// By base: the range that holds its price. Where two meet, the one that its credit asks for.
[[nodiscard]] std::vector<PriceRange> price_ranges(const MasterProblem& master, std::span<const Cost> prices,
                                                   std::span<const double> credit);

/// The least that a base's penalty, less its credit at this price, can be: its part of the dual objective.
[[nodiscard]] Cost base_dual_value(const Costs& costs, const Scope& scope, BaseId base, Cost price);

/// One hinge, as a row for the simplex method.
struct SoftRow {
    /// A base; or the number of bases plus a quota.
    int load;
    Hinge hinge;
};

/// Their number and order depend on the instance and the cuts alone.
[[nodiscard]] std::vector<SoftRow> soft_rows(const MasterProblem& master);

}  // namespace crewpair
