#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/checker.hpp"
#include "io/text/csv.hpp"

// Reads back what a solve wrote. The functions throw InputError.
namespace crewpair {

/// The files that say what a plan is, by their names in a run's folder.
struct RunFiles {
    /// For messages and titles.
    std::filesystem::path folder;
    std::map<std::string, std::string> texts = {};

    [[nodiscard]] bool has(const std::string& name) const { return texts.contains(name); }
    [[nodiscard]] CsvTable table(const std::string& name) const { return {folder / name, texts.at(name), {}, {}}; }
};

/// summary.json and pairings.csv; and progress.csv, leg_prices.csv and details.json where they are.
[[nodiscard]] RunFiles read_run(const std::filesystem::path& folder);

/// What a run that ended with this plan would have written of it. It leaves out what the instance lacks.
[[nodiscard]] RunFiles files_of_plan(const std::filesystem::path& label, const Instance& instance,
                                     const WrittenPlan& plan, const Verdict& verdict);

struct WrittenLegPrice {
    std::string leg;
    Cost price = 0;
    Cost above_block_pay = 0;
};

/// The rows of leg_prices.csv, or none if the run lacks it.
[[nodiscard]] std::vector<WrittenLegPrice> read_leg_prices(const RunFiles& run);

struct RunSummary {
    struct BaseCredit {
        /// With its fleets, if it has its own.
        std::string base;
        double hours = 0;
    };

    struct Bound {
        std::optional<Cost> lower_bound;
        std::optional<double> gap_percent;
        std::optional<double> avoidable_gap_percent;
        /// Only of a repair.
        std::optional<Cost> change_cost;
    };

    Cost cost = 0;
    Bound bound;
    /// With a price on changes, this has the bound.
    std::optional<Bound> repair;
    /// As in RunFacts. Empty if an earlier release made the run.
    std::string problem;
    /// Empty for a plan that no run made.
    std::string stop_reason;
    /// The costs by item, the counts, the bound and the seconds, by their keys. One that is null is left out.
    std::vector<std::pair<std::string, double>> figures;
    std::vector<BaseCredit> bases;
    std::vector<std::string> uncovered_legs;
    /// The whole file, without white space.
    std::string json;
};

[[nodiscard]] RunSummary read_summary(const RunFiles& run);

}  // namespace crewpair
