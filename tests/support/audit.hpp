#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// How the default method fared on one instance, against the truth.
struct Audit {
    /// Each is a wrong claim: a bound above the optimum, an illegal plan, a leg wrongly called uncoverable, or a proof
    /// that does not verify.
    std::vector<std::string> faults;
    bool is_proven_optimal = false;
    /// The optimum was asked for and not found, so the bound was held against the plan's cost.
    bool lacks_optimum = false;
    double seconds = 0;
    /// How far the bound lies under the LP value, as a share of the cost without the penalty for uncovered legs.
    std::optional<double> under_lp;
};

/// How much of the truth is worked out.
enum class Truth : std::uint8_t { lp, optimum };

/// Solves to a gap of zero.
[[nodiscard]] Audit audit(const Instance& instance, std::uint64_t seed, Truth truth, double time_limit = infinity);

}  // namespace crewpair
