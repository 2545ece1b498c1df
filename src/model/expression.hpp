#pragma once

#include <cstdint>
#include <vector>

namespace crewpair {

/// What a house rule judges, or what a sum runs over.
enum class Unit : std::uint8_t { leg, connection, duty, layover, pairing, plan };

/// An expression of the rule language, with its names resolved and its units checked. Every value is a number: a
/// duration is minutes, a condition is 0 or 1, and a name is a code that equals only that of the same name.
struct Expression {
    /// Two numbers that differ by no more than this compare as equal.
    static constexpr double tolerance = 1e-6;

    /// The values are stored in snapshots, so new ones go last.
    enum class Kind : std::uint8_t {
        constant,

        // Facts of the leg at `end`.
        operated,
        /// From its departure to its arrival, in either role.
        duration,
        credit,
        /// HouseRules::leg_columns[column].
        leg_column,
        /// HouseRules::airport_columns[column], at `place`.
        airport_column,
        /// Of `event` on `clock`: minutes since midnight, days since Monday, and days since 1970.
        time_of_day,
        weekday,
        date,

        // Quantities of the whole unit.
        /// Of a connection or a layover: from the arrival to the departure.
        gap,
        /// Of a layover: its gap less the briefings and any ground transfer.
        rest,
        /// Of a connection: both legs are operated, and their tails are known and differ.
        aircraft_change,
        /// Of a connection or a layover: the two airports differ.
        transfer,
        /// Of a duty or a pairing: from its report to its release.
        span,
        /// The calendar days that a pairing touches.
        days,
        /// Of its operand, over the units `over` that lie within this one. The operand speaks of those units.
        sum,
        /// In a layover: its operand, a span or a sum, for the duty before it.
        of_duty_before,

        // Operators.
        add,
        subtract,
        multiply,
        /// The divisor is a constant other than zero.
        divide,
        least,
        greatest,
        /// To the next whole number, unless it is within the tolerance above one.
        round_up,
        less,
        at_most,
        equal,
        negation,
        /// These two take any number of operands.
        all,
        any,
        /// The second operand if the first holds, and otherwise the third.
        choice,
    };
    /// A leg is its own `first`. A connection or a layover has the leg before it as `first`, and the one after it as
    /// `last`.
    enum class End : std::uint8_t { first, last };
    /// With `base`, the end plays no part.
    enum class Place : std::uint8_t { origin, destination, base };
    /// A report is the departure less the briefing, and a release the arrival plus the debriefing.
    enum class Event : std::uint8_t { departure, arrival, report, release };
    /// The local clock is that of the airport where the event takes place. Each is read at the event's own instant.
    enum class Clock : std::uint8_t { local, base, utc };

    Kind kind = Kind::constant;
    double value = 0;
    std::vector<Expression> operands = {};
    End end = End::first;
    Place place = Place::origin;
    Event event = Event::departure;
    Clock clock = Clock::local;
    Unit over = Unit::leg;
    std::int32_t column = 0;

    [[nodiscard]] static Expression number(double value) { return {.value = value}; }
    [[nodiscard]] static Expression of(Kind kind, std::vector<Expression> operands = {}) {
        return {.kind = kind, .operands = std::move(operands)};
    }
    [[nodiscard]] static Expression sum_over(Unit unit, Expression amount) {
        return {.kind = Kind::sum, .operands = {std::move(amount)}, .over = unit};
    }

    [[nodiscard]] bool is_fact() const { return kind >= Kind::operated && kind <= Kind::date; }
    [[nodiscard]] bool is_quantity() const { return kind >= Kind::gap && kind <= Kind::of_duty_before; }
    bool operator==(const Expression&) const = default;
};

}  // namespace crewpair
