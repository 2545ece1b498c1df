#pragma once

#include <cstdint>
#include <vector>

#include "master/master_problem.hpp"
#include "platform/random.hpp"

// Most deadheads and most small bases give heuristic pricing nothing. These functions choose, afresh for each round,
// which of them it looks at. Exact pricing looks at all.
namespace crewpair {

enum class Focus : std::uint8_t {
    narrow,
    /// Before a proof, which is slow if pricing has overlooked much: every base, and many more deadheads.
    wide,
};

/// A sample of about `wanted` legs, which favours those between the bases and the airports of the rows. The rows must
/// be in order of departure.
[[nodiscard]] std::vector<LegId> likely_deadheads(const Instance& instance, const std::vector<LegId>& rows,
                                                  double wanted, Random& random);

/// For PricingSettings::deadheads: those of the pool's good columns, those that the duals make cheap, and a
/// sample of the others.
[[nodiscard]] std::vector<std::uint8_t> choose_deadheads(const MasterProblem& master, Focus focus, Random& random);

/// The same without a master: only the sample, and a wide one.
[[nodiscard]] std::vector<std::uint8_t> sample_deadheads(const Instance& instance, const Scope& scope, Random& random);

/// For Sampling::base_shares: each base's part of the credit in the master's solution.
[[nodiscard]] std::vector<double> base_shares(const MasterProblem& master);

}  // namespace crewpair
