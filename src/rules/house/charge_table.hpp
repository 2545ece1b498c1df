#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "rules/house/step_classes.hpp"

namespace crewpair {

/// Which ways an amount can move when something grows. With neither, it does not depend on it.
struct Trend {
    bool rises = false;
    bool falls = false;

    [[nodiscard]] bool any() const { return rises || falls; }
    [[nodiscard]] Trend operator|(Trend other) const { return {rises || other.rises, falls || other.falls}; }
    /// That of something which follows the amount by `onward`.
    [[nodiscard]] Trend through(Trend onward) const {
        return {(rises && onward.rises) || (falls && onward.falls), (rises && onward.falls) || (falls && onward.rises)};
    }
};

/// What is known of a whole number. Both ends are included.
struct Interval {
    static constexpr int unbounded = 1 << 30;

    int low = 0;
    int high = unbounded;

    [[nodiscard]] Interval with(Interval other) const { return {std::min(low, other.low), std::max(high, other.high)}; }
};

/// A quantity of the rule language, kept as a whole number of steps in one slot of a trip's state.
struct Quantity {
    int slot = 0;
    /// In any legal pairing.
    Interval range;
    int steps_per_unit = 1;
};

/// An expression on one leg, connection, duty, layover or pairing, worked out as a table. Its dimensions are the class
/// of the unit's first step, that of its last step, and the quantities that it speaks of. Dominance and bounds need no
/// more than the trends that the table shows.
class ChargeTable {
public:
    /// The amount is `price`; or with a measure, `price` times the measure's excess over `limit`.
    struct Formula {
        Expression price;
        /// A quantity.
        std::optional<Expression> measure = {};
        Expression limit = {};
        /// Whether the excess lies below the limit, and whether the limit itself is one.
        bool is_minimum = false;
        bool is_strict = false;
    };

    /// How the amount depends on one quantity.
    struct Input {
        int slot = 0;
        Trend trend;
        /// From this value on, more makes no difference.
        int saturation = 0;
    };

    /// The classes of one end, numbered so that those with equal amounts in every case have the same rank.
    struct Ranking {
        std::vector<int> ranks;
        int highest = 0;
        /// Whether a lower rank never has a larger amount.
        bool is_ordered = true;
    };

    /// Stands for whichever class has the least amount.
    static constexpr int any_class = -1;

    /// Throws std::length_error if the table would be too large, and std::domain_error for a negative amount.
    ChargeTable(const Instance& instance, const Rules& rules, const Formula& formula,
                const std::function<Quantity(const Expression&)>& quantity_of);

    [[nodiscard]] const StepClasses& first() const { return first_; }
    [[nodiscard]] const StepClasses& last() const { return last_; }
    [[nodiscard]] const Ranking& first_ranking() const { return first_ranking_; }
    [[nodiscard]] const Ranking& last_ranking() const { return last_ranking_; }
    /// A slot may have two.
    [[nodiscard]] const std::vector<Input>& inputs() const { return inputs_; }
    /// That of the slot, among the units whose first step has this class.
    [[nodiscard]] Trend trend(int slot, int first) const;
    /// Whether the amount is zero for all of those units.
    [[nodiscard]] bool spares(int first) const { return is_spared_[first] != 0; }
    [[nodiscard]] bool forbids() const { return forbids_; }
    [[nodiscard]] double largest_finite_amount() const { return largest_; }
    /// The fewest steps per unit in which every amount is whole; empty if more than four decimals are needed.
    [[nodiscard]] std::optional<int> steps_per_unit() const;

    /// No amount is less while each slot lies within `known(slot)`. It is exact where all of them are single values.
    template <class Known>
    [[nodiscard]] double least(int first, int last, const Known& known) const {
        const Cell& cell = cell_at(first, last, known);
        if (!measure_) return cell.price;
        const Interval value = known(measure_->slot);
        const double excess = (is_minimum_ ? -value.high : value.low) - cell.limit;
        return excess > slack_ ? cell.price * excess : 0;
    }

    /// The slot of the measure, if all that the charge table does is to forbid too little of it. Otherwise -1.
    [[nodiscard]] int slot_of_minimum() const { return is_minimum_ && only_forbids_ ? measure_->slot : -1; }
    /// For such a charge table: the least value of its measure that it allows, or zero.
    template <class Known>
    [[nodiscard]] int minimum(int first, int last, const Known& known) const {
        const double needed = std::ceil(-cell_at(first, last, known).limit - slack_);
        return static_cast<int>(std::clamp<double>(needed, 0, measure_->range.high + 1));
    }

private:
    /// For a minimum, the limit and the measure are negated.
    struct Cell {
        double price = 0;
        double limit = infinity;

        [[nodiscard]] bool is_at_most(const Cell& other) const { return price <= other.price && limit >= other.limit; }
    };

    /// After its entries it has one for the least of them, unless there is only one.
    struct Dimension {
        int entries = 1;
        std::size_t stride = 1;

        [[nodiscard]] int any() const { return entries == 1 ? 0 : entries; }
        [[nodiscard]] int index_in(std::size_t cell) const { return static_cast<int>(cell / stride % (any() + 1)); }
    };

    struct Axis {
        Expression expression;
        Quantity quantity;
        /// The values at which its entries begin.
        std::vector<int> starts = {};
        /// By value, up to the last of them.
        std::vector<std::int32_t> entries = {};
        Dimension dimension = {};
        Trend trend = {};
        std::vector<Trend> trend_by_first = {};

        [[nodiscard]] int entry_of(int value) const { return entries[std::clamp(value, 0, starts.back())]; }
    };

    template <class Known>
    [[nodiscard]] const Cell& cell_at(int first, int last, const Known& known) const {
        std::size_t cell = (first == any_class ? firsts_.any() : first) * firsts_.stride +
                           (last == any_class ? lasts_.any() : last) * lasts_.stride;
        for (const Axis& axis : axes_) {
            const Interval value = known(axis.quantity.slot);
            int entry = axis.entry_of(axis.trend.rises ? value.low : value.high);
            if (axis.trend.rises && axis.trend.falls && entry != axis.entry_of(value.high))
                entry = axis.dimension.any();
            cell += entry * axis.dimension.stride;
        }
        return cells_[cell];
    }

    class Builder;

    StepClasses first_;
    StepClasses last_;
    Dimension firsts_;
    Dimension lasts_;
    std::vector<Axis> axes_;
    std::vector<Cell> cells_;
    std::optional<Quantity> measure_;
    bool is_minimum_;
    /// Expression::tolerance, in the measure's steps.
    double slack_ = 0;
    std::vector<Input> inputs_;
    Ranking first_ranking_;
    Ranking last_ranking_;
    std::vector<std::uint8_t> is_spared_;
    double largest_ = 0;
    bool forbids_ = false;
    bool only_forbids_ = true;
};

}  // namespace crewpair
