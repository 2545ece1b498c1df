#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/checker.hpp"

namespace crewpair {

/// What summary.json says of a run, beside the verdict on its plan.
struct RunFacts {
    std::optional<Cost> lower_bound;
    std::optional<double> gap_percent;
    double seconds = 0;
    std::string stop_reason;
    std::string method;
    std::uint64_t seed = 0;
    int ranks = 1;
    bool reproducible = false;
    std::vector<std::pair<std::string, double>> seconds_by_phase;
    std::vector<std::pair<std::string, double>> seconds_by_work;
};

[[nodiscard]] std::string verdict_as_text(const Instance& instance, const Verdict& verdict);
/// With `run`, the content of summary.json.
[[nodiscard]] std::string verdict_as_json(const Instance& instance, const Verdict& verdict,
                                          const RunFacts* run = nullptr);
[[nodiscard]] std::string describe(const Violation& violation);

}  // namespace crewpair
