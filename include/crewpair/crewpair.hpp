#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

/// The solver as a library, in the calling process and without MPI. Programs that use this header keep compiling in
/// later releases; members may be added at the end of a struct.
namespace crewpair::api {

/// Bad input. The message names the file, the line and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Leg {
    std::string id;
    /// False for a deadhead.
    bool operated = true;
};

struct Pairing {
    std::string base;
    std::vector<Leg> legs;
};

using Plan = std::vector<Pairing>;

struct Progress {
    double seconds = 0;
    double cost = 0;
    /// Proven, or absent.
    std::optional<double> lower_bound;
};

struct Settings {
    /// The search ends at this proven gap, at the time limit, or when it has long stopped improving.
    double gap_percent = 0.01;
    double time_limit_seconds = std::numeric_limits<double>::infinity();
    std::uint64_t seed = 1;
    /// Its legal pairings are the first plan.
    Plan initial = {};
    /// Called whenever the plan or the bound has become better, on the calling thread.
    std::function<void(const Progress&)> on_improvement = {};
    /// Zero for all the cores that the process may use. The plan does not depend on it.
    int threads = 0;
};

struct Verdict {
    double cost = 0;
    /// One sentence each. Empty for a legal plan.
    std::vector<std::string> violations;
    /// The ids of legs that no pairing operates.
    std::vector<std::string> uncovered;
    /// `cost`, less the penalty for those legs and the pay for the time of the operated ones.
    double avoidable_cost = 0;
};

struct Result {
    Plan plan;
    /// The checker's.
    Verdict verdict;
    std::optional<double> lower_bound;
    /// "gap", "time_limit" or "converged".
    std::string stop_reason;
};

/// Whose pairings to plan. The legs of all others may only be ridden.
struct Crew {
    /// Fleets or families, which together are taken as one family. Empty for all.
    std::vector<std::string> fleets = {};
    /// 3 or 4 for the relief pilots of that seat. Zero for the first two seats.
    int seat = 0;
};

/// A schedule with its bases and rules. Copies share it, and it never changes.
class Problem {
public:
    /// Reads a native or a GERAD folder. `rules` takes the place of its rules.ini. Throws Error.
    explicit Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules = {});
    Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules, const Crew& crew);

    [[nodiscard]] int leg_count() const;
    /// By the default method. CLP has static state, so only one thread of a process may solve at a time.
    [[nodiscard]] Result solve(const Settings& settings = {}) const;
    [[nodiscard]] Verdict check(const Plan& plan) const;
    /// As a pairings.csv, whole or not at all. Throws Error if the plan has unknown names or the file cannot be
    /// written.
    void write_plan(const Plan& plan, const std::filesystem::path& file) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

/// Reads a pairings.csv or a GERAD solution. Throws Error.
[[nodiscard]] Plan read_plan(const std::filesystem::path& file);

}  // namespace crewpair::api

#pragma GCC visibility pop
