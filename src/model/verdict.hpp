#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "model/uncovered_reason.hpp"
#include "model/violation.hpp"

namespace crewpair {

struct CostBreakdown {
    Cost pay = 0;
    Cost per_diem = 0;
    Cost hotels = 0;
    Cost deadheads = 0;
    Cost aircraft_changes = 0;
    Cost short_connections = 0;
    Cost base_excess = 0;
    Cost base_shortfall = 0;
    Cost crew_excess = 0;
    Cost pairing_excess = 0;
    Cost uncovered = 0;
    /// The part of `pay` that is for the time of the operated legs.
    Cost block_pay = 0;

    [[nodiscard]] Cost of_pairings() const {
        return pay + per_diem + hotels + deadheads + aircraft_changes + short_connections;
    }
    [[nodiscard]] Cost of_bases() const { return base_excess + base_shortfall + crew_excess; }
    [[nodiscard]] Cost total() const { return of_pairings() + of_bases() + pairing_excess + uncovered; }
    /// What another plan for the same legs could save on.
    [[nodiscard]] Cost avoidable() const {
        return std::max(0.0, of_pairings() + of_bases() + pairing_excess - block_pay);
    }
};

struct Verdict {
    std::vector<Violation> violations;
    CostBreakdown cost;
    int pairings = 0;
    int deadheads = 0;
    int hotel_nights = 0;
    /// Between two operated legs of a duty.
    int aircraft_changes = 0;
    double paid_minutes = 0;
    std::int64_t block_minutes = 0;
    std::int64_t minutes_away = 0;
    /// By the calendar days that they touch.
    std::map<int, int> pairings_by_days;
    std::vector<LegId> uncovered;
    /// Minutes of credit, by base.
    std::vector<double> base_credit;
    /// The part of it from pairings that operate nothing, which does not count towards a minimum.
    std::vector<double> idle_credit;
    /// By row of the crew availability.
    std::vector<int> duties;
    /// One for each uncovered leg, if someone has looked into them.
    std::vector<UncoveredReason> reasons;
    /// For each of them that is too long, the rule that says so.
    std::map<LegId, std::string> barring_rules;
};

}  // namespace crewpair
