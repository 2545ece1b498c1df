#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/checker.hpp"

namespace crewpair {

/// What summary.json says of a run, beside the verdict on its plan.
struct RunFacts {
    using Seconds = std::vector<std::pair<std::string, double>>;
    struct Rank {
        std::string host;
        double peak_megabytes = 0;
        Seconds seconds;
        int threads = 1;
        /// What its threads have sent, to one another too.
        std::int64_t messages = 0;
        std::int64_t bytes = 0;
        /// Of all its threads, without their waiting.
        double busy_cpu_seconds = 0;
    };

    /// Of a run with a price on changing pairings.
    struct Repair {
        int published = 0;
        int kept = 0;
        Cost change_cost = 0;
        /// On the cost together with the price of the changes.
        std::optional<Cost> lower_bound;
        std::optional<double> gap_percent;
        std::optional<double> avoidable_gap_percent;
    };

    std::string version;
    std::string commit;
    std::map<std::string, std::string> options;
    /// The tuning constants that differ from the usual ones.
    std::map<std::string, double> tuning;
    std::vector<std::pair<std::string, std::string>> input_checksums;
    /// The fingerprint of the problem that the bound holds for.
    std::string problem;
    std::optional<Cost> lower_bound;
    std::optional<double> gap_percent;
    std::optional<double> avoidable_gap_percent;
    /// Only of a run that stops at the root. It is no bound.
    std::optional<Cost> lp_estimate;
    double seconds = 0;
    std::string stop_reason;
    std::string method;
    std::uint64_t seed = 0;
    int ranks = 1;
    /// Of the master.
    int threads = 1;
    /// Of the method auto.
    std::optional<int> width;
    /// Whether the ranks ran on a simulated cluster, whose clock then gave all seconds.
    bool simulated = false;
    bool reproducible = false;
    /// With the processes that worked on the run before it was resumed.
    double total_seconds = 0;
    int resumes = 0;
    int snapshots = 0;
    double snapshot_seconds = 0;
    Seconds seconds_by_phase;
    Seconds seconds_by_work;
    /// Empty until the run ends.
    std::vector<Rank> by_rank;
    std::optional<Repair> repair;
};

[[nodiscard]] std::string verdict_as_text(const Instance& instance, const Verdict& verdict);
/// With `run`, the content of summary.json.
[[nodiscard]] std::string verdict_as_json(const Instance& instance, const Verdict& verdict,
                                          const RunFacts* run = nullptr);
[[nodiscard]] std::string describe(const Violation& violation);
[[nodiscard]] std::string describe(const Instance& instance, const StrandedDeadhead& deadhead);
/// The leg at this position among the verdict's uncovered ones, and why it is uncovered.
[[nodiscard]] std::string describe_uncovered(const Instance& instance, const Verdict& verdict, std::size_t position);

}  // namespace crewpair
