#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/units.hpp"

namespace crewpair {

struct Limits {
    double gap_percent = 0.01;
    double seconds = infinity;
};

struct Progress {
    double seconds = 0;
    std::string phase = "read";
    /// Of the best plan, which at first leaves every leg uncovered.
    Cost cost = 0;
    Cost uncovered_penalty = 0;
    /// Proven for the whole horizon.
    std::optional<Cost> bound;
    bool signalled = false;
    int uncovered_legs = 0;
    /// Of the LP value for the whole horizon; never a bound.
    std::optional<Cost> estimate = {};
    /// About how much of the phase is done, from zero to one, if that can be told.
    std::optional<double> share_done = {};
};

/// A method that ends by itself has converged.
enum class StopReason : std::uint8_t { gap, time_limit, converged, signal };

/// The distance from cost to bound, as a share of `whole`. Empty without a bound, or if that share has no meaning.
[[nodiscard]] std::optional<double> gap_percent_of(const Progress& progress, Cost whole);
/// As a share of the cost without penalties.
[[nodiscard]] std::optional<double> gap_percent(const Progress& progress);

/// Why the search must stop now, if it must.
[[nodiscard]] std::optional<StopReason> stop_reason(const Limits& limits, const Progress& progress);

[[nodiscard]] std::string_view name_of(StopReason reason);

}  // namespace crewpair
