#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "checker/uncovered_reason.hpp"
#include "checker/violation.hpp"

namespace crewpair {

struct CostBreakdown {
    /// A rule that costs nothing may be missing.
    using ByRule = std::map<std::string, Cost, std::less<>>;

    Cost pay = 0;
    Cost per_diem = 0;
    Cost hotels = 0;
    Cost deadheads = 0;
    Cost aircraft_changes = 0;
    Cost ground_transfers = 0;
    /// With those that a key stands for.
    ByRule house_rules;
    Cost base_excess = 0;
    Cost base_shortfall = 0;
    Cost crew_excess = 0;
    Cost pairing_excess = 0;
    ByRule plan_limits;
    Cost uncovered = 0;
    /// The part of `pay` that is for the time of the operated legs.
    Cost block_pay = 0;

    [[nodiscard]] Cost of_pairings() const {
        return pay + per_diem + hotels + deadheads + aircraft_changes + ground_transfers + sum_of(house_rules);
    }
    [[nodiscard]] Cost of_bases() const { return base_excess + base_shortfall + crew_excess; }
    [[nodiscard]] Cost of_plan_limits() const { return sum_of(plan_limits); }
    [[nodiscard]] Cost total() const {
        return of_pairings() + of_bases() + pairing_excess + of_plan_limits() + uncovered;
    }
    /// What another plan for the same legs could save on.
    [[nodiscard]] Cost avoidable() const {
        return std::max(0.0, of_pairings() + of_bases() + pairing_excess + of_plan_limits() - block_pay);
    }

private:
    [[nodiscard]] static Cost sum_of(const ByRule& costs) {
        Cost sum = 0;
        for (const auto& [rule, cost] : costs) sum += cost;
        return sum;
    }
};

/// A crew that is to deadhead on a leg which nobody operates.
struct StrandedDeadhead {
    std::string pairing;
    LegId leg = no_leg;
};

struct Verdict {
    std::vector<Violation> violations;
    CostBreakdown cost;
    int pairings = 0;
    int deadheads = 0;
    int hotel_nights = 0;
    /// Between two operated legs of a duty. Only those with both tails can show a change of aircraft.
    int connections_with_tails = 0;
    int connections_without_tails = 0;
    int aircraft_changes = 0;
    int ground_transfers = 0;
    double paid_minutes = 0;
    std::int64_t block_minutes = 0;
    std::int64_t minutes_away = 0;
    /// By the calendar days that they touch.
    std::map<int, int> pairings_by_days;
    std::vector<LegId> uncovered;
    std::vector<StrandedDeadhead> deadheads_on_uncovered_legs;
    /// Minutes of credit, by base.
    std::vector<double> base_credit;
    /// The part of it from pairings that operate nothing, which does not count towards a minimum.
    std::vector<double> idle_credit;
    /// By row of the crew availability.
    std::vector<int> duties;
    /// By HouseRules::plan_limits.
    std::vector<double> plan_sums;
    /// One for each uncovered leg, if someone has looked into them.
    std::vector<UncoveredReason> reasons;
    /// For each of them that is too long, the rule that says so.
    std::map<LegId, std::string> barring_rules;
};

}  // namespace crewpair
