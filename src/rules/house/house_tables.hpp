#pragma once

#include <array>
#include <span>
#include <vector>

#include "rules/house/charge_table.hpp"

namespace crewpair {

/// The quantities that every trip has, in the first slots of its state. Its counters follow them.
namespace slot {
enum : std::uint8_t { gap, rest, aircraft_change, transfer, duty_span, pairing_span, days, first_counter };
}

/// A charge table, with what becomes of its amounts.
struct Gauge {
    enum class Sink : std::uint8_t { fee, counter, plan_limit };

    ChargeTable table;
    Sink sink = Sink::fee;
    /// The counter's slot, or the position in HouseRules::plan_limits.
    int target = 0;
    /// Of a counter.
    int steps_per_unit = 1;
    /// How a pairing's cost follows the amount.
    Trend trend = {.rises = true};

    /// What an amount adds to its counter.
    [[nodiscard]] int steps_in(double amount) const { return static_cast<int>(std::lrint(amount * steps_per_unit)); }
};

/// The house rules and plan limits of one fleet family, as charge tables. Each sum that they speak of becomes a
/// counter, which a charge table of its own fills.
class HouseTables {
public:
    /// How a pairing's cost follows the quantity in one slot.
    struct Influence {
        Trend trend;
        int saturation = 0;
    };

    struct Counter {
        /// A duty or a pairing.
        Unit within;
        Expression sum;
        Quantity quantity;
    };

    /// Throws RuleRefusal.
    HouseTables(const Instance& instance, const Rules& rules);

    [[nodiscard]] bool empty() const { return influences_.empty(); }
    [[nodiscard]] std::span<const Gauge> on(Unit unit) const { return gauges_[static_cast<std::size_t>(unit)]; }
    [[nodiscard]] std::span<const Counter> counters() const { return counters_; }
    [[nodiscard]] int slot_count() const { return static_cast<int>(influences_.size()); }
    [[nodiscard]] const Influence& influence(int slot) const { return influences_[slot]; }
    [[nodiscard]] bool reads(int slot) const { return !empty() && influences_[slot].trend.any(); }
    /// Whether any of them tells operating from deadheading.
    [[nodiscard]] bool sees_roles() const { return sees_roles_; }
    /// How many of these units a duty or a pairing can hold.
    [[nodiscard]] int most(Unit unit, Unit within) const;

private:
    [[nodiscard]] Gauge make_gauge(Unit unit, const ChargeTable::Formula& formula);
    void add(Unit unit, Gauge gauge);
    [[nodiscard]] Quantity quantity_of(const Expression& quantity, Unit unit);
    [[nodiscard]] Quantity counter_for(const Expression& sum, Unit within);
    void trace_influences();

    const Instance& instance_;
    const Rules& rules_;
    std::array<std::vector<Gauge>, static_cast<std::size_t>(Unit::plan)> gauges_;
    std::vector<Counter> counters_;
    /// By slot.
    std::vector<Influence> influences_;
    bool sees_roles_ = false;
};

}  // namespace crewpair
