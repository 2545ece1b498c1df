#pragma once

#include "method_parts/subproblem.hpp"
#include "run_state/search.hpp"

namespace crewpair {

/// How good a proof is to be.
struct ProofAim {
    /// The share of the LP value that it gives up, which makes the exact search much quicker on a dense schedule.
    double margin = 0;
    /// Where the search is slow all the same it gives up more, but less with each unit of this.
    int patience = 0;
    /// If so, it is not made from duals that lose far more than the margin, or that miss `least_bound`.
    bool may_wait = false;
    Cost least_bound = -infinity;
};

/// The LP of the whole horizon, by first-order column generation. It gives the duals, the base prices, the columns
/// that dives start from, and the bound.
class MonthRelaxation {
public:
    MonthRelaxation(Search& search, std::uint64_t seed);
    /// One that goes on from a copy of this master.
    MonthRelaxation(Search& search, MasterProblem master, std::uint64_t seed);
    MonthRelaxation(const MonthRelaxation&) = delete;
    MonthRelaxation& operator=(const MonthRelaxation&) = delete;

    [[nodiscard]] const MasterProblem& master() const { return master_; }
    [[nodiscard]] PricingLevel fine_level() const { return generation_.fine_level(); }
    [[nodiscard]] double work() const { return generation_.work; }
    /// An estimate of the LP value; never a bound.
    [[nodiscard]] Cost estimate() const { return master_.value + settled_cost(master_); }

    /// About how far the LP value may lie above that.
    [[nodiscard]] Cost uncertainty() const;

    /// One of the first rounds. After one, the pool has enough for a rounding.
    void price_early_round();
    /// The others, which give every leg a column that can have one.
    void start();
    /// Offers the search a plan of the pool's columns, chosen greedily. It is far dearer than a dive's.
    void offer_rounding();
    /// In place of the first rounds, or before them. A state that `is_foreign` comes from another period.
    void restore(const MasterState& state, bool is_foreign);
    /// Most of the first rounds of pricing then keep these clusters whole.
    void aggregate(std::vector<LegId> links) { links_ = std::move(links); }
    /// Begins from these duals, as far as their ranges allow.
    void expect(const Duals& duals) { master_.guess_duals(duals); }
    void add(const Solution& columns) { master_.add(columns); }
    /// See Subproblem::keeps_steps_short.
    void keep_steps_short(bool keeps) { problem_.keeps_steps_short = keeps; }
    /// See Convergence. It also ends once `time_share` of the time limit is used.
    void converge(
        PricingLevel level, int rounds, const std::function<double()>& tolerance = [] { return 0.0; },
        double time_share = 1);
    /// Offers the search a bound, from exact pricing. False if it saw before the exact search that the duals are too
    /// far from their optimum for the aim; the columns that showed it are then in the pool.
    bool prove(const ProofAim& aim);
    /// Solves the LP to its end by the simplex method, which is slow on a large one, and offers its value.
    void prove_exactly();
    /// Whether that has been done.
    [[nodiscard]] bool is_solved() const { return is_solved_; }
    /// Adds cuts that the solution breaks, in place of those without a price. False if it finds none.
    bool renew_cuts();

    /// For a letter.
    struct Packed {
        /// Only a team's leader needs them.
        std::string columns;
        std::string terms;
    };
    [[nodiscard]] Packed pack() const;
    void unpack(Packed packed);
    /// See crewpair::work_as_team.
    void work_as_team(const std::function<void()>& work);

private:
    void average_duals();
    /// Returns what the shortfalls cost; nothing if pricing did not finish.
    std::optional<Cost> offer_proof(const Round& round);
    void choose_clusters();

    Search& search_;
    MasterProblem master_;
    Subproblem problem_;
    ColumnGeneration& generation_ = problem_.generation;
    /// A moving average of the duals in the last call of converge().
    std::optional<Duals> mean_;
    bool is_solved_ = false;
    std::vector<LegId> links_;
    int early_rounds_ = 0;
};

}  // namespace crewpair
