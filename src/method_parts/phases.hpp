#pragma once

#include <cstdint>
#include <optional>

#include "model/units.hpp"

namespace crewpair {

enum class PhaseRule : std::uint8_t {
    none,     ///< Pricing ignores the clusters.
    fixed,    ///< k = 0, 1, 2, each until the objective stalls.
    dynamic,  ///< k follows the least reduced cost and the number of fractional variables.
};

/// Multi-phase pricing: decides k, the degree of incompatibility that a new column may have.
class Phases {
public:
    enum class Advice : std::uint8_t { go_on, fix_some, finished };

    /// After a round of pricing. The letters are the paper's.
    struct Observation {
        Cost least_reduced_cost;  ///< T
        int fractional;           ///< N
        int rows;
        /// The objective has hardly fallen of late.
        bool stalled;
    };

    /// `threshold` is T1, below zero; `fractional_share` is p, so that M = p times the rows.
    Phases(PhaseRule rule, Cost threshold, double fractional_share)
        : rule_(rule), threshold_(threshold), fractional_share_(fractional_share) {}

    [[nodiscard]] std::optional<int> k() const { return rule_ == PhaseRule::none ? std::nullopt : std::optional(k_); }
    [[nodiscard]] Cost threshold() const { return threshold_; }
    [[nodiscard]] Advice observe(const Observation& seen);

private:
    PhaseRule rule_;
    Cost threshold_;
    double fractional_share_;
    int k_ = 0;
};

}  // namespace crewpair
