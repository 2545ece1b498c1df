#include "parallel/messages.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace crewpair {
namespace {

/// Sends a plain struct, or a vector of them, as its bytes.
template <class T>
struct Bytes {
    T& value;

    template <class Archive>
    void serialize(Archive& archive) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            archive(cereal::binary_data(&value, sizeof(T)));
        } else {
            static_assert(std::is_trivially_copyable_v<typename T::value_type>);
            std::uint64_t size = value.size();
            archive(size);
            if constexpr (Archive::is_loading::value) value.resize(size);
            archive(cereal::binary_data(value.data(), size * sizeof(typename T::value_type)));
        }
    }
};

template <class T>
Bytes<T> bytes(T& value) {
    return {value};
}

template <class Archive>
auto as_bytes(Archive& archive) {
    return [&archive](auto&... members) { archive(bytes(members)...); };
}

}  // namespace

// Each function binds all members by name, so a member that is added and not sent stops the build.

template <class Archive, class Tag, class Int>
void serialize(Archive& archive, Tagged<Tag, Int>& number) {
    archive(bytes(number));
}

template <class Archive>
void serialize(Archive& archive, Hiring& hiring) {
    auto& [threads, tuning] = hiring;
    archive(threads, tuning);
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
    archive(rules.regulation, bytes(airports), numbers, tables);
}

template <class Archive>
void serialize(Archive& archive, AirportClock& clock) {
    auto& [first_offset, changes] = clock;
    archive(first_offset, bytes(changes));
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
    archive(bytes(legs), bytes(bases), rules, family_rules, bytes(costs), bytes(mix), house, bytes(transfers),
            first_day, days, crews, locked_cost, change_price, published, leg_names, airport_names, tail_names,
            fleet_names, families, clocks, longitudes);
}

template <class Archive>
void serialize(Archive& archive, Scope& scope) {
    auto& [states, credit_room, credit_need, quota_room, under_way, forced_next, cuts] = scope;
    archive(bytes(states), credit_room, credit_need, quota_room, under_way, forced_next, cuts);
}

template <class Archive>
void serialize(Archive& archive, Pairing& pairing) {
    auto& [base, steps] = pairing;
    archive(base, bytes(steps));
}

template <class Archive>
void serialize(Archive& archive, Column& column) {
    auto& [pairing, cost, credit, quotas] = column;
    archive(pairing, cost, credit, bytes(quotas));
}

template <class Archive>
void serialize(Archive& archive, Sampling& sampling) {
    auto& [sweeps, base_shares, allowance, searches_forward] = sampling;
    archive(sweeps, base_shares, allowance, searches_forward);
}

template <class Archive>
void serialize(Archive& archive, PricingRound& round) {
    auto& [leg_duals, base_duals, quota_duals, attraction] = round.duals;
    auto& [level, columns_per_row, days_per_task, seed, deadheads, sampling, costs, dual_reduction_limit,
           labels_per_leg, relief, cluster_next, max_incompatibility, listing_limit] = round.settings;
    archive(round.scope, leg_duals, base_duals, quota_duals, level, columns_per_row, days_per_task, seed, deadheads,
            sampling, costs, dual_reduction_limit, labels_per_leg, relief, cluster_next, max_incompatibility,
            listing_limit, round.seconds_left);
    attraction.visit_members(as_bytes(archive));
}

template <class Archive>
void serialize(Archive& archive, Shortfall& shortfall) {
    archive(bytes(shortfall));
}

template <class Archive>
void serialize(Archive& archive, PricingResult& result) {
    auto& [columns, shortfalls, dual_reductions, labels] = result;
    archive(columns, shortfalls, dual_reductions, labels);
}

template <class Archive>
void serialize(Archive& archive, NeighbourhoodOrder& order) {
    auto& [current, legs, leg_duals, base_duals, quota_duals, room, known, known_values, agreement, deadheads, method,
           seed] = order.neighbourhood;
    archive(current, legs, leg_duals, base_duals, quota_duals, room, known, known_values, bytes(agreement), deadheads,
            method, seed, order.number, order.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, Alternative& alternative) {
    auto& [pairings, discoveries, work] = alternative;
    archive(pairings, discoveries, work);
}

template <class Archive>
void serialize(Archive& archive, ComplementaryOrder& order) {
    auto& [rows, costs, entries, ends, threshold, most] = order.part;
    archive(rows, costs, bytes(entries), ends, threshold, most, order.number, order.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, ComplementaryAnswer::Weight& part) {
    auto& [variable, weight] = part;
    archive(variable, weight);
}

template <class Archive>
void serialize(Archive& archive, ComplementaryAnswer& answer) {
    auto& [solutions, least, duals, solved] = answer;
    archive(solutions, least, duals, solved);
}

template <class Archive>
void serialize(Archive& archive, StretchOrder& order) {
    auto& [stretches, iterations, seconds_left] = order;
    archive(bytes(stretches), iterations, seconds_left);
}

template <class Archive>
void serialize(Archive& archive, PoolUpdate& update) {
    auto& [kept, added, values] = update;
    archive(kept, values);
    added.visit_members(as_bytes(archive));
}

template <class Archive>
void serialize(Archive& archive, StretchSolution& solution) {
    auto& [values, leg_duals, own_moves, base_duals, quota_duals, primal_travel, dual_travel, reduced_costs, nonzeros] =
        solution;
    archive(bytes(values), leg_duals, own_moves, base_duals, quota_duals, bytes(primal_travel), bytes(dual_travel),
            bytes(reduced_costs), nonzeros);
}

template <class Archive, class Result>
void serialize(Archive& archive, TaskResult<Result>& finished) {
    auto& [number, result, seconds] = finished;
    archive(number, result, seconds);
}

template <class Archive>
void serialize(Archive& archive, ModelOrder& order) {
    auto& [format, hyperparameters, candidates, uses_aircraft, uses_history, airports, fleets, habits, rates, screening,
           prices, base_prices, last_month, weights] = order.model;
    archive(format, bytes(hyperparameters), candidates, uses_aircraft, uses_history, airports, fleets, bytes(habits),
            rates, screening, bytes(prices), base_prices, bytes(last_month), weights, order.device, order.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, Forecast& forecast) {
    auto& [first, predictions] = forecast;
    archive(first, bytes(predictions));
}

template <class Archive>
void serialize(Archive& archive, SolvedMonth& month) {
    auto& [instance, successions, leg_prices, base_prices] = month;
    archive(instance, bytes(successions), leg_prices, base_prices);
}

template <class Archive>
void serialize(Archive& archive, Study& study) {
    auto& [months, folds, training, device, threads] = study;
    archive(months, folds, bytes(training), device, threads);
}

template <class Archive>
void serialize(Archive& archive, RankReport& report) {
    auto& [host, peak_megabytes, seconds, threads] = report;
    archive(host, peak_megabytes, bytes(seconds), threads);
}

template <class T>
std::string encode(const T& value) {
    const Booking booking(Activity::messages);
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    if constexpr (std::is_trivially_copyable_v<T>) {
        archive(cereal::binary_data(&value, sizeof(T)));
    } else {
        archive(value);
    }
    return std::move(stream).str();
}

template <class T>
T decode(std::string message) {
    const Booking booking(Activity::messages);
    std::istringstream stream(std::move(message));
    cereal::BinaryInputArchive archive(stream);
    T value{};
    if constexpr (std::is_trivially_copyable_v<T>) {
        archive(bytes(value));
    } else {
        archive(value);
    }
    return value;
}

std::string encode(const StretchOrder& order, const MasterProblem& master) {
    const Booking booking(Activity::messages);
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    archive(order);
    // As in cereal itself, one function both reads and writes.
    const_cast<MasterProblem&>(master).visit_terms(as_bytes(archive));
    return std::move(stream).str();
}

StretchOrder decode_into(MasterProblem& master, std::string message) {
    const Booking booking(Activity::messages);
    std::istringstream stream(std::move(message));
    cereal::BinaryInputArchive archive(stream);
    StretchOrder order;
    archive(order);
    master.visit_terms(as_bytes(archive));
    master.number_rows();
    return order;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define CREWPAIR_MESSAGE(T)                \
    template std::string encode(const T&); \
    template T decode(std::string)
// NOLINTEND(bugprone-macro-parentheses)

CREWPAIR_MESSAGE(bool);
CREWPAIR_MESSAGE(Hiring);
CREWPAIR_MESSAGE(Instance);
CREWPAIR_MESSAGE(PricingRound);
CREWPAIR_MESSAGE(PricingOrder);
CREWPAIR_MESSAGE(TaskResult<PricingResult>);
CREWPAIR_MESSAGE(NeighbourhoodOrder);
CREWPAIR_MESSAGE(TaskResult<Alternative>);
CREWPAIR_MESSAGE(ComplementaryOrder);
CREWPAIR_MESSAGE(TaskResult<ComplementaryAnswer>);
CREWPAIR_MESSAGE(PoolUpdate);
CREWPAIR_MESSAGE(StretchSolution);
CREWPAIR_MESSAGE(ModelOrder);
CREWPAIR_MESSAGE(ForecastOrder);
CREWPAIR_MESSAGE(Forecast);
CREWPAIR_MESSAGE(Study);
CREWPAIR_MESSAGE(Trial);
CREWPAIR_MESSAGE(RankReport);

}  // namespace crewpair
