#include "checker/rule_evaluation.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

/// The values of expressions for one unit of a trip.
class UnitValues {
public:
    UnitValues(const Itinerary& trip, Itinerary::Steps unit) : trip_(trip), unit_(unit) {}

    [[nodiscard]] double of(const Expression& expression) const {
        if (expression.kind == Kind::constant) return expression.value;
        if (expression.is_fact()) return of_fact(expression);
        return expression.is_quantity() ? of_quantity(expression) : of_operator(expression);
    }

private:
    using Kind = Expression::Kind;
    using Event = Expression::Event;

    [[nodiscard]] AirportId airport_at(Expression::Place place, const Leg& leg) const {
        if (place == Expression::Place::base) return trip_.home();
        return place == Expression::Place::origin ? leg.origin : leg.destination;
    }

    /// In minutes since 1970 began on the clock that the fact names.
    [[nodiscard]] Minutes clock_reading(const Expression& fact, const Leg& leg) const {
        const bool is_at_origin = fact.event == Event::departure || fact.event == Event::report;
        Minutes instant = is_at_origin ? leg.departure : leg.arrival;
        if (fact.event == Event::report) instant -= trip_.rules().briefing;
        if (fact.event == Event::release) instant += trip_.rules().debriefing;
        if (fact.clock == Expression::Clock::utc) return instant;
        const AirportId own = is_at_origin ? leg.origin : leg.destination;
        return trip_.instance().clocks[fact.clock == Expression::Clock::base ? trip_.home() : own].local_time(instant);
    }

    [[nodiscard]] double of_moment(const Expression& fact, const Leg& leg) const {
        constexpr double days_per_week = 7;
        constexpr double weekday_of_first_day = 3;
        const double minutes = clock_reading(fact, leg);
        const double day = std::floor(minutes / minutes_per_day);
        if (fact.kind == Kind::date) return day;
        if (fact.kind == Kind::time_of_day) return minutes - day * minutes_per_day;
        const double since_a_monday = day + weekday_of_first_day;
        return since_a_monday - days_per_week * std::floor(since_a_monday / days_per_week);
    }

    [[nodiscard]] double of_fact(const Expression& fact) const {
        const Instance& instance = trip_.instance();
        const Step step = fact.end == Expression::End::first ? unit_.front() : unit_.back();
        const Leg& leg = trip_.leg(step);
        switch (fact.kind) {
            case Kind::operated:
                return step.operated() ? 1 : 0;
            case Kind::duration:
                return leg.duration();
            case Kind::credit:
                return instance.credit_of(step);
            case Kind::leg_column:
                return instance.house.leg_columns[fact.column][step.leg()];
            case Kind::airport_column:
                return instance.house.airport_columns[fact.column][airport_at(fact.place, leg)];
            default:
                return of_moment(fact, leg);
        }
    }

    [[nodiscard]] double of_sum(const Expression& sum) const {
        double total = 0;
        for_each_unit(trip_, sum.over, unit_,
                      [&](Itinerary::Steps part) { total += UnitValues(trip_, part).of(sum.operands[0]); });
        return total;
    }

    [[nodiscard]] Itinerary::Steps duty_before() const {
        return *std::find_if(trip_.duties().begin(), trip_.duties().end(),
                             [&](Itinerary::Steps duty) { return &duty.back() == &unit_.front(); });
    }

    [[nodiscard]] double of_quantity(const Expression& quantity) const {
        const Step first = unit_.front();
        const Step last = unit_.back();
        switch (quantity.kind) {
            case Kind::gap:
                return trip_.gap(first, last);
            case Kind::rest:
                return trip_.instance().rest_between(trip_.rules(), trip_.leg(first), trip_.leg(last));
            case Kind::aircraft_change:
                return first.operated() && last.operated() && trip_.changes_aircraft(first, last) ? 1 : 0;
            case Kind::transfer:
                return trip_.leg(first).destination != trip_.leg(last).origin ? 1 : 0;
            case Kind::span:
                return trip_.span(unit_);
            case Kind::days:
                return trip_.calendar_days();
            case Kind::sum:
                return of_sum(quantity);
            default:
                return UnitValues(trip_, duty_before()).of(quantity.operands[0]);
        }
    }

    [[nodiscard]] bool of_condition(const Expression& condition) const {
        const auto& operands = condition.operands;
        const auto holds = [&](const Expression& operand) { return of(operand) != 0; };
        switch (condition.kind) {
            case Kind::less:
                return of(operands[0]) < of(operands[1]) - Expression::tolerance;
            case Kind::at_most:
                return of(operands[0]) <= of(operands[1]) + Expression::tolerance;
            case Kind::equal:
                return std::abs(of(operands[0]) - of(operands[1])) <= Expression::tolerance;
            case Kind::negation:
                return !holds(operands[0]);
            case Kind::all:
                return std::all_of(operands.begin(), operands.end(), holds);
            default:
                return std::any_of(operands.begin(), operands.end(), holds);
        }
    }

    [[nodiscard]] double of_operator(const Expression& expression) const {
        const auto operand = [&](int position) { return of(expression.operands[position]); };
        switch (expression.kind) {
            case Kind::add:
                return operand(0) + operand(1);
            case Kind::subtract:
                return operand(0) - operand(1);
            case Kind::multiply:
                return operand(0) * operand(1);
            case Kind::divide:
                return operand(0) / operand(1);
            case Kind::least:
                return std::min(operand(0), operand(1));
            case Kind::greatest:
                return std::max(operand(0), operand(1));
            case Kind::round_up:
                return std::ceil(operand(0) - Expression::tolerance);
            case Kind::choice:
                return operand(operand(0) != 0 ? 1 : 2);
            default:
                return of_condition(expression) ? 1 : 0;
        }
    }

    const Itinerary& trip_;
    Itinerary::Steps unit_;
};

}  // namespace

double value_of(const Expression& expression, const Itinerary& trip, Itinerary::Steps unit) {
    return UnitValues(trip, unit).of(expression);
}

}  // namespace crewpair
