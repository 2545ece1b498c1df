#include "parallel/messages.hpp"

#include <cereal/archives/binary.hpp>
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

}  // namespace

// Each function binds all members by name, so a member that is added and not sent stops the build.

template <class Archive>
void serialize(Archive& archive, Instance& instance) {
    auto& [legs, bases, rules, costs, leg_names, airport_names, tail_names] = instance;
    archive(bytes(legs), bytes(bases), bytes(rules), bytes(costs), leg_names, airport_names, tail_names);
}

template <class Archive>
void serialize(Archive& archive, Pairing& pairing) {
    auto& [base, steps] = pairing;
    archive(base, bytes(steps));
}

template <class Archive>
void serialize(Archive& archive, Column& column) {
    auto& [pairing, cost, credit] = column;
    archive(pairing, cost, credit);
}

template <class Archive>
void serialize(Archive& archive, PricingRound& round) {
    auto& [states, credit_room, under_way, forced_next] = round.scope;
    auto& [leg_duals, base_duals] = round.duals;
    auto& [level, columns_per_row, days_per_task, seed, rides, cluster_next, max_incompatibility] = round.settings;
    archive(bytes(states), credit_room, under_way, forced_next, leg_duals, base_duals, level, columns_per_row,
            days_per_task, seed, rides, cluster_next, max_incompatibility, round.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, PricingTask& task) {
    archive(bytes(task));
}

template <class Archive>
void serialize(Archive& archive, Shortfall& shortfall) {
    archive(bytes(shortfall));
}

template <class Archive>
void serialize(Archive& archive, PricingResult& result) {
    auto& [columns, shortfalls] = result;
    archive(columns, shortfalls);
}

template <class Archive>
void serialize(Archive& archive, NeighbourhoodOrder& order) {
    auto& [current, legs, leg_duals, base_duals, credit_room, excess_price, known, rides, aggregated, seed] =
        order.neighbourhood;
    archive(current, legs, leg_duals, base_duals, credit_room, excess_price, known, rides, aggregated, seed,
            order.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, PdhgRows& rows) {
    auto& [lower, upper, step, shrink] = rows;
    archive(lower, upper, step, shrink);
}

template <class Archive>
void serialize(Archive& archive, SliceOrder& order) {
    auto& [columns, entries, legs, bases, credit_room, flows, window, iterations, restart_period] = order.slice;
    auto& [from, to, airports, imbalance, pinned, tied, restraint] = flows;
    archive(bytes(columns), entries, legs, bases, credit_room, from, to, airports, imbalance, pinned, tied, restraint,
            bytes(window), iterations, restart_period, bytes(order.windows), order.seconds_left);
}

template <class Archive>
void serialize(Archive& archive, PdhgSolution& solution) {
    auto& [values, leg_moves, own_moves, base_moves] = solution;
    archive(values, leg_moves, own_moves, base_moves);
}

template <class T>
std::string encode(const T& value) {
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    archive(value);
    return std::move(stream).str();
}

template <class T>
T decode(std::string bytes) {
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive archive(stream);
    T value;
    archive(value);
    return value;
}

template std::string encode(const Instance&);
template std::string encode(const PricingRound&);
template std::string encode(const PricingTask&);
template std::string encode(const PricingResult&);
template std::string encode(const NeighbourhoodOrder&);
template std::string encode(const Solution&);
template std::string encode(const SliceOrder&);
template std::string encode(const PdhgSolution&);
template Instance decode(std::string);
template PricingRound decode(std::string);
template PricingTask decode(std::string);
template PricingResult decode(std::string);
template NeighbourhoodOrder decode(std::string);
template Solution decode(std::string);
template SliceOrder decode(std::string);
template PdhgSolution decode(std::string);

}  // namespace crewpair
