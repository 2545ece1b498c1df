#include "ml/network/hyperparameters.hpp"

#include <fmt/format.h>

namespace crewpair {
namespace {

/// The numbers `step / divisor`, twice that, and so on.
std::vector<double> multiples(int count, double step, double divisor = 1) {
    std::vector<double> values;
    for (int i = 1; i <= count; ++i) values.push_back(i * step / divisor);
    return values;
}

}  // namespace

double Hyperparameter::get(const Hyperparameters& from) const {
    return std::visit([&](auto pointer) { return static_cast<double>(from.*pointer); }, member);
}

void Hyperparameter::set(Hyperparameters& to, double value) const {
    std::visit([&]<class T>(T Hyperparameters::*pointer) { to.*pointer = static_cast<T>(value); }, member);
}

std::string Hyperparameter::text(const Hyperparameters& from) const {
    return is_choice() ? std::string(optimiser_names[from.optimiser]) : fmt::format("{}", get(from));
}

std::span<const Hyperparameter> hyperparameter_table() {
    using H = Hyperparameters;
    static const std::vector<Hyperparameter> table{
        {"optimiser", "the optimiser", &H::optimiser, 0, 3, {adam, adadelta, adagrad, rmsprop}},
        {"learning-rate", "at the start; it falls to zero", &H::learning_rate, 1e-6, 1, multiples(10, 1, 1000)},
        {"embedding", "dimensions for an airport or a fleet", &H::embedding, 1, 100, multiples(10, 5)},
        {"dense-layers", "hidden dense layers", &H::dense_layers, 1, 10, multiples(5, 1)},
        {"neurons", "in each dense layer", &H::neurons, 1, 4000, multiples(10, 100)},
        {"dropout", "the share of neurons that are dropped", &H::dropout, 0, 0.95, multiples(9, 1, 10)},
        {"convolutions", "convolutional layers", &H::convolutions, 0, 6, {0, 1, 2, 3}},
        {"filters", "in each convolutional layer", &H::filters, 1, 2000, {50, 100, 250, 500, 1000}},
        {"filter-size", "candidates that a filter spans", &H::filter_size, 1, 9, {3, 4, 5}},
    };
    return table;
}

}  // namespace crewpair
