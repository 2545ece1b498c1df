#include "run_state/progress.hpp"

namespace crewpair {

std::optional<double> gap_percent_of(const Progress& progress, Cost whole) {
    if (!progress.bound) return std::nullopt;
    constexpr Cost half_cent = 0.005;
    const Cost distance = progress.cost - *progress.bound;
    if (distance < half_cent) return 0;
    if (whole < half_cent) return std::nullopt;
    return 100 * distance / whole;
}

std::optional<double> gap_percent(const Progress& progress) {
    return gap_percent_of(progress, progress.cost - progress.uncovered_penalty);
}

std::optional<StopReason> stop_reason(const Limits& limits, const Progress& progress) {
    if (gap_percent(progress).value_or(infinity) <= limits.gap_percent) return StopReason::gap;
    if (progress.signalled) return StopReason::signal;
    if (progress.seconds >= limits.seconds) return StopReason::time_limit;
    return std::nullopt;
}

std::string_view name_of(StopReason reason) {
    if (reason == StopReason::gap) return "gap";
    if (reason == StopReason::signal) return "signal";
    return reason == StopReason::time_limit ? "time_limit" : "converged";
}

}  // namespace crewpair
