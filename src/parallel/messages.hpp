#pragma once

#include <vector>

#include "master/wire_forms.hpp"
#include "ml/tuning/cross_validation.hpp"
#include "platform/tuning.hpp"

// What rank 0 sends the workers at the start, and how; see teamwork/wire.hpp.
namespace crewpair {

/// It comes with the instance of a solve.
struct Hiring {
    /// By rank, and then the number of all cores.
    std::vector<CoreId> first_cores;
    Tuning tuning;
};

template <class Archive>
void serialize(Archive& archive, Hiring& hiring) {
    auto& [first_cores, tuning] = hiring;
    archive(first_cores, tuning);
}

template <class Archive>
void serialize(Archive& archive, TimedRow& row) {
    auto& [from, values] = row;
    archive(from, values);
}

/// The plain keys go by their table, which rules files and snapshots use too.
template <class Archive>
void serialize(Archive& archive, Rules& rules) {
    Costs unused;
    for (const Parameter& parameter : parameters()) {
        double value = parameter.get(rules, unused);
        archive(value);
        if constexpr (Archive::is_loading::value) parameter.set(rules, unused, value);
    }
    auto& [airports, numbers, tables] = rules.extra;
    archive(rules.regulation, airports, numbers, tables);
}

template <class Archive>
void serialize(Archive& archive, AirportClock& clock) {
    auto& [first_offset, changes] = clock;
    archive(first_offset, changes);
}

template <class Archive>
void serialize(Archive& archive, Expression& expression) {
    auto& [kind, value, operands, end, place, event, clock, over, column] = expression;
    archive(kind, value, operands, end, place, event, clock, over, column);
}

template <class Archive>
void serialize(Archive& archive, HouseRule& rule) {
    auto& [name, line, unit, when, requirement, price] = rule;
    archive(name, line, unit, when, requirement, price);
}

template <class Archive>
void serialize(Archive& archive, PlanLimit& limit) {
    auto& [name, line, sum, most, price] = limit;
    archive(name, line, sum, most, price);
}

template <class Archive>
void serialize(Archive& archive, HouseRules& house) {
    auto& [rules, plan_limits, leg_columns, airport_columns] = house;
    archive(rules, plan_limits, leg_columns, airport_columns);
}

template <class Archive>
void serialize(Archive& archive, Instance& instance) {
    auto& [legs, bases, rules, family_rules, costs, mix, house, transfers, availability, commitments, leg_names,
           airport_names, tail_names, fleet_names, families, clocks, longitudes] = instance;
    auto& [first_day, days, crews] = availability;
    auto& [locked_cost, change_price, published] = commitments;
    archive(legs, bases, rules, family_rules, costs, mix, house, transfers, first_day, days, crews, locked_cost,
            change_price, published, leg_names, airport_names, tail_names, fleet_names, families, clocks, longitudes);
}

template <class Archive>
void serialize(Archive& archive, SolvedMonth& month) {
    auto& [instance, successions, leg_prices, base_prices] = month;
    archive(instance, successions, leg_prices, base_prices);
}

template <class Archive>
void serialize(Archive& archive, Study& study) {
    auto& [months, folds, training, device, threads] = study;
    archive(months, folds, training, device, threads);
}

}  // namespace crewpair
