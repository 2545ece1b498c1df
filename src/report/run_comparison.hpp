#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/run/run_files.hpp"

namespace crewpair {

struct RunComparison {
    struct Row {
        std::string name;
        /// Empty for a run that lacks it.
        std::array<std::optional<double>, 2> values;
    };

    std::array<std::string, 2> runs;
    std::vector<Row> figures;
    /// Hours of credit.
    std::vector<Row> bases;
    int common_pairings = 0;
    /// Legs that only this one of the two leaves uncovered.
    std::array<std::vector<std::string>, 2> only_uncovered;
    /// Both plans lie within their gaps of their optima, so the optima differ by an amount in this range.
    std::optional<std::array<double, 2>> optimum_change;
};

/// Throws InputError.
[[nodiscard]] RunComparison compare_runs(const RunFiles& first, const RunFiles& second);

[[nodiscard]] std::string comparison_as_text(const RunComparison& comparison);
[[nodiscard]] std::string comparison_as_json(const RunComparison& comparison);

}  // namespace crewpair
