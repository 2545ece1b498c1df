#include "model/rules.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "model/limits.hpp"

namespace crewpair {

namespace {

template <class Value, class R, class C>
auto& member_of(Value Rules::*member, R& rules, C& /*costs*/) {
    return rules.*member;
}

template <class Value, class R, class C>
auto& member_of(Value Costs::*member, R& /*rules*/, C& costs) {
    return costs.*member;
}

}  // namespace

double Parameter::get(const Rules& rules, const Costs& costs) const {
    return std::visit([&](auto pointer) -> double { return member_of(pointer, rules, costs); }, member);
}

void Parameter::set(Rules& rules, Costs& costs, double value) const {
    std::visit([&]<class Value, class Owner>(
                   Value Owner::*pointer) { member_of(pointer, rules, costs) = static_cast<Value>(value); },
               member);
}

int credit_units_per_minute(const Costs& costs) {
    const auto steps = static_cast<int>(std::lround(costs.deadhead_credit * limits::credit_steps));
    return limits::credit_steps / std::gcd(steps, limits::credit_steps);
}

std::span<const Parameter> parameters() {
    constexpr double most_minutes = 1e6;
    constexpr double most_money = 1e9;
    constexpr double most_margin = 8 * minutes_per_hour;
    static const auto table = std::to_array<Parameter>({
        {"min_connection", &Rules::min_connection, 0, most_minutes},
        {"min_rest", &Rules::min_rest, 0, most_minutes},
        {"max_duty_span", &Rules::max_duty_span, 1, most_minutes},
        {"max_duty_credit", &Rules::max_duty_credit, 1, most_minutes},
        {"max_duty_legs", &Rules::max_duty_legs, 1, limits::count},
        {"max_duties", &Rules::max_duties, 1, limits::count},
        {"max_pairing_span", &Rules::max_pairing_span, 1, limits::pairing_span},
        {"pay_per_hour", &Costs::pay_per_hour, 0, most_money},
        {"min_duty_credit", &Costs::min_duty_credit, 0, most_minutes},
        {"trip_rig", &Costs::trip_rig, 0, 1},
        {"per_diem_per_hour", &Costs::per_diem_per_hour, 0, most_money},
        {"hotel", &Costs::hotel, 0, most_money},
        {"deadhead", &Costs::deadhead, 0, most_money},
        {"aircraft_change", &Costs::aircraft_change, 0, most_money},
        {"uncovered", &Costs::uncovered, 0, most_money},
        {"base_excess_per_hour", &Costs::base_excess_per_hour, 0, most_money},
        {"briefing", &Rules::briefing, 0, 600, false},
        {"debriefing", &Rules::debriefing, 0, 600, false},
        {"one_fleet", &Rules::one_fleet, 0, 1, false},
        {"base_shortfall_per_hour", &Costs::base_shortfall_per_hour, 0, most_money, false},
        {"base_step_hours", &Costs::base_step_hours, 0, most_minutes, false},
        {"base_penalty_steps", &Costs::base_penalty_steps, 1, 20, false},
        {"crew_excess", &Costs::crew_excess, 0, most_money, false},
        {"min_change_connection", &Rules::min_change_connection, 0, most_minutes, false},
        {"max_connection", &Rules::max_connection, 0, most_minutes, false},
        {"max_rest", &Rules::max_rest, 0, most_minutes, false},
        {"max_calendar_days", &Rules::max_calendar_days, 1, 32, false},
        {"day_starts", &Rules::day_starts, 0, minutes_per_day - 1, false},
        {"fdp_margin", &Rules::fdp_margin, 0, most_margin, false},
        {"block_margin", &Rules::block_margin, 0, most_margin, false},
        {"rest_facility", &Rules::rest_facility, 1, 3, false},
        {"deadhead_credit", &Costs::deadhead_credit, 0, 1, false},
        {"duty_rig", &Costs::duty_rig, 0, 1, false},
        {"min_day_credit", &Costs::min_day_credit, 0, minutes_per_day, false},
        {"pairing_excess", &Costs::pairing_excess, 0, most_money, false},
    });
    return table;
}

}  // namespace crewpair
