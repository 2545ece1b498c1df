#pragma once

#include "method_parts/column_generation.hpp"
#include "run_state/search.hpp"

namespace crewpair {

/// Rounds of column generation at one level, and when they end.
struct Convergence {
    PricingLevel level = PricingLevel::quick;
    /// The value seems within this share of the LP's.
    double tolerance = 0;
    int rounds = 1;
    /// This share of the time limit is used.
    double time_share = 1;
    /// The value lies safely above this.
    Cost wanted_bound = infinity;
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
    /// An estimate of the LP value; never a bound.
    [[nodiscard]] Cost estimate() const { return master_.value + settled_cost(master_); }

    /// About how far the LP value may lie above that.
    [[nodiscard]] Cost uncertainty() const;

    /// The first rounds, which give every leg a column that can have one.
    void start();
    /// Offers the search a plan of the pool's columns, chosen greedily. It is far dearer than a dive's.
    void offer_rounding();
    /// In place of start(), or before it.
    void restore(const MasterState& state);
    /// Most of the first rounds of pricing then keep these clusters whole.
    void aggregate(std::vector<LegId> links) { links_ = std::move(links); }
    /// Begins from these duals, as far as their ranges allow.
    void expect(const Duals& duals) { master_.guess_duals(duals); }
    void add(const Solution& columns) { master_.add(columns); }
    void converge(const Convergence& goal);
    /// The margin with which a proof should reach this bound. Empty if it is unlikely to with any.
    [[nodiscard]] std::optional<double> margin_for(Cost wanted_bound) const;
    /// Offers the search a bound, from exact pricing. It gives up about the share `margin` of the value, which makes
    /// the exact search much quicker on a dense schedule. False if it saw early that `least_bound` is out of reach.
    bool prove(double margin, Cost least_bound = -infinity);
    /// Solves the LP to its end by the simplex method, which is slow on a large one, and offers its value.
    void prove_exactly();
    /// Whether that has been done.
    [[nodiscard]] bool is_solved() const { return is_solved_; }
    /// Adds cuts that the solution breaks, in place of those without a price. False if it finds none.
    bool renew_cuts();

private:
    void solve();
    void average_duals();
    /// Returns what the shortfalls cost; nothing if pricing did not finish.
    std::optional<Cost> offer_proof(const Round& round);
    Round price_early(PricingLevel level);

    Search& search_;
    MasterProblem master_;
    ColumnGeneration generation_;
    /// Of the last call of converge(): a moving average of its duals, and its last round's infeasibility.
    std::optional<Duals> mean_;
    Cost infeasibility_ = 0;
    /// A proof loses so many times that, beyond its margin. It is a guess until one has fallen short.
    double loss_by_infeasibility_ = 3;
    bool is_solved_ = false;
    std::vector<LegId> links_;
    int early_rounds_ = 0;
};

}  // namespace crewpair
