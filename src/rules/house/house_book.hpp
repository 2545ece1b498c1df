#pragma once

#include "rules/house/house_tables.hpp"
#include "rules/trip.hpp"

namespace crewpair {

/// What the sums of the plan limits cost, and where they are noted. Both go by HouseRules::plan_limits, or are empty.
struct Ledger {
    std::span<const Cost> prices = {};
    std::span<double> sums = {};

    /// The fee for an amount that goes to no counter.
    [[nodiscard]] Cost book(const Gauge& gauge, double amount) const {
        if (gauge.sink == Gauge::Sink::fee) return amount;
        if (!sums.empty()) sums[gauge.target] += amount;
        return prices.empty() ? 0 : prices[gauge.target] * amount;
    }
};

/// Follows a trip through the house rules, exactly. `slots` are the trip's own, HouseTables::slot_count() of them, and
/// start at zero. Every fee may be `forbidden`.
class HouseBook {
public:
    /// The instance must outlive it. Throws RuleRefusal.
    HouseBook(const Instance& instance, const Rules& rules);

    [[nodiscard]] const HouseTables& tables() const { return tables_; }

    /// The fee for the step itself, which does not depend on the trip.
    [[nodiscard]] Cost leg_fee(BaseId base, Step step, const Ledger& ledger) const;
    /// The fee for all else that is settled when `before` becomes `after`, with one more leg.
    [[nodiscard]] Cost take(const Trip& before, const Trip& after, std::span<int> slots, const Ledger& ledger) const;
    /// The fee for ending the duty here. take() charges it when a layover is over, so call this on a copy.
    [[nodiscard]] Cost close_duty(const Trip& trip, std::span<int> slots, const Ledger& ledger) const;
    /// The fee for ending the pairing here, with its last duty.
    [[nodiscard]] Cost finish(const Trip& trip, std::span<int> slots, const Ledger& ledger) const;

    /// As Law::list_resources. A resting trip has its duty closed.
    void list_resources(const Trip& trip, Wait wait, std::span<const int> slots, ResourceKey& resources) const;

private:
    [[nodiscard]] Cost charge(Unit unit, BaseId base, Step first, Step last, std::span<int> slots,
                              const Ledger& ledger) const;
    /// Whether the unit is forbidden, however it goes on.
    [[nodiscard]] bool is_doomed(Unit unit, BaseId base, Step first, std::span<const int> slots) const;
    void list_gap(const Gauge& gauge, const Trip& trip, Wait wait, std::span<const int> slots,
                  ResourceKey& resources) const;

    const Instance& instance_;
    const Rules& rules_;
    HouseTables tables_;
};

}  // namespace crewpair
