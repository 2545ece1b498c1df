#pragma once

#include <cstdint>

#include "rules/house/house_book.hpp"

namespace crewpair {

/// Some of the house rules' counters in one word, each with a guard bit above it. In every field, less is better.
using Tally = std::uint32_t;

/// What a part of a pairing costs under the house rules and adds to their counters, at least.
struct Charge {
    Cost fee = 0;
    Tally tally = 0;

    [[nodiscard]] Charge operator+(Cost more) const { return {fee + more, tally}; }
};

/// A connection or a layover, as far as it is known. The two steps stand for their classes.
struct Passage {
    Step before;
    Step after;
    bool rests = false;
    Interval gap;
    Interval aircraft_change;
    /// Null if the crew stays at its airport.
    const GroundTransfer* transfer = nullptr;
};

/// Lower bounds on what the house rules charge, for the sweeps that do not follow a whole trip. The fees of a pairing's
/// legs, passages, duties and ends add up to no more than its true ones.
class HouseBounds {
public:
    /// The book must outlive it.
    HouseBounds(const Instance& instance, const Rules& rules, const HouseBook& book);

    /// The most that a legal pairing has in each field. Twice as much still fits it.
    [[nodiscard]] Tally capacity() const { return capacity_; }
    [[nodiscard]] bool is_within(Tally tally, Tally limit) const {
        return (((limit | guards_) - tally) & guards_) == guards_;
    }
    [[nodiscard]] bool admits(Tally tally) const { return is_within(tally, capacity_); }
    [[nodiscard]] Tally guards() const { return guards_; }
    /// The fields that a layover does not reset.
    [[nodiscard]] Tally pairing_wide() const { return pairing_wide_; }
    [[nodiscard]] Tally share_of_capacity(double share) const;
    [[nodiscard]] Tally least_of_each(Tally one, Tally other) const;
    /// From the slots of a HouseBook.
    [[nodiscard]] Tally tally_of(std::span<const int> slots) const;

    /// Exact.
    [[nodiscard]] Tally of_leg(BaseId base, Step step) const;
    [[nodiscard]] Charge of_passage(BaseId base, const Passage& passage, const Ledger& ledger) const;
    /// `span` runs from report to release. `tally` holds the duty's own counters, at least.
    [[nodiscard]] Charge of_duty(BaseId base, Step first, Interval span, Interval legs, Tally tally,
                                 const Ledger& ledger) const;
    /// For a pairing that ends with this step, however it began.
    [[nodiscard]] Cost of_end(BaseId base, Step last, const Ledger& ledger) const;
    /// On top of that, for a pairing with these classes of beginnings() and endings().
    [[nodiscard]] Cost of_ends(int beginning, int ending, const Ledger& ledger) const;
    /// On top of both, for one of so many calendar days.
    [[nodiscard]] Cost of_days(int days, const Ledger& ledger) const;

    [[nodiscard]] const StepClasses& beginnings() const { return beginnings_; }
    [[nodiscard]] const StepClasses& endings() const { return endings_; }
    /// The classes that of_passage() tells apart, of the step before and of the step after.
    [[nodiscard]] const StepClasses& before(bool rests) const { return rests ? layovers_.before : connections_.before; }
    [[nodiscard]] const StepClasses& after(bool rests) const { return rests ? layovers_.after : connections_.after; }
    [[nodiscard]] bool charges(bool rests) const { return !gauges_on(rests).empty(); }
    [[nodiscard]] bool charges_after(BaseId base, Step step, bool rests) const {
        return std::ranges::any_of(gauges_on(rests), [&](const Gauge& gauge) {
            return !gauge.table.spares(gauge.table.first().of(base, step));
        });
    }
    /// Whether of_passage() can depend on the gap.
    [[nodiscard]] bool times(bool rests) const { return rests ? layovers_.is_timed : connections_.is_timed; }
    /// By the airport where a crew lands: a gap below which the rules allow no such passage.
    [[nodiscard]] std::vector<Minutes> shortest_gaps(bool rests) const;
    void outline(Outline& outline) const;

private:
    struct Field {
        unsigned shift = 0;
        /// Zero for a slot that has no field.
        unsigned bits = 0;
        int capacity = 0;

        /// More than the capacity counts as one more.
        [[nodiscard]] Tally of(int steps) const {
            return bits == 0 ? 0 : static_cast<Tally>(std::min(steps, capacity + 1)) << shift;
        }
        [[nodiscard]] int in(Tally tally) const { return static_cast<int>(tally >> shift & ((1U << bits) - 1)); }
    };

    struct PassageClasses {
        StepClasses before;
        StepClasses after;
        bool is_timed = false;
    };

    /// What a pairing's charge table has beyond the least for its last step.
    struct Remainder {
        const Gauge* gauge;
        /// By the class of the first step, and then by ending.
        std::vector<double> amounts = {};
    };

    [[nodiscard]] std::span<const Gauge> gauges_on(bool rests) const {
        return tables_.on(rests ? Unit::layover : Unit::connection);
    }
    [[nodiscard]] int largest_allowed(Unit unit, int slot, int largest) const;
    void lay_out_tally();
    [[nodiscard]] PassageClasses classify_passages(bool rests) const;
    void classify_ends();
    void add(const Gauge& gauge, double amount, const Ledger& ledger, Charge& charge) const;

    const Instance& instance_;
    const Rules& rules_;
    const HouseTables& tables_;
    /// By slot.
    std::vector<Field> fields_;
    Tally capacity_ = 0;
    Tally guards_ = 0;
    Tally pairing_wide_ = 0;
    /// The counter of a duty's legs, which needs no field; or -1.
    int legs_slot_ = -1;
    PassageClasses connections_;
    PassageClasses layovers_;
    StepClasses beginnings_;
    StepClasses endings_;
    std::vector<Remainder> remainders_;
    std::vector<const Gauge*> by_days_;
};

}  // namespace crewpair
