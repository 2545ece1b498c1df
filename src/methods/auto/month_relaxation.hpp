#pragma once

#include "search/search.hpp"
#include "solve/column_generation.hpp"

namespace crewpair {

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
    /// An estimate of the LP value; never a bound.
    [[nodiscard]] Cost estimate() const { return master_.value + settled_cost(master_); }

    /// About how far the LP value may lie above that.
    [[nodiscard]] Cost uncertainty() const;

    /// The first rounds, which give every leg a column that can have one.
    void start();
    /// In place of start(), or before it.
    void restore(const MasterState& state);
    /// Most of the first rounds of pricing then keep these clusters whole.
    void aggregate(std::vector<LegId> links) { links_ = std::move(links); }
    void add(const Solution& columns) { master_.add(columns); }
    /// Runs rounds until the value seems within the share `tolerance` of the LP's, for at most `rounds`, and while
    /// less than `time_share` of the time limit is used.
    void converge(PricingLevel level, double tolerance, int rounds, double time_share);
    /// Offers the search a bound, from exact pricing. It gives up about the share `margin` of the value, which makes
    /// the exact search much quicker on a dense schedule.
    void prove(double margin);
    /// Solves the LP to its end by the simplex method, which is slow on a large one, and offers its value.
    void prove_exactly();
    /// Whether that has been done.
    [[nodiscard]] bool is_solved() const { return is_solved_; }
    /// Adds cuts that the solution breaks, in place of those without a price. False if it finds none.
    bool renew_cuts();

private:
    void solve();
    /// Returns what the shortfalls cost; nothing if pricing did not finish.
    std::optional<Cost> offer_proof(const Round& round);
    Round price_early(PricingLevel level);

    Search& search_;
    MasterProblem master_;
    ColumnGeneration generation_;
    bool is_solved_ = false;
    std::vector<LegId> links_;
    int early_rounds_ = 0;
};

}  // namespace crewpair
