#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace crewpair {

enum OptimiserKind : int { adam, adadelta, adagrad, rmsprop };
inline constexpr std::array<std::string_view, 4> optimiser_names{"adam", "adadelta", "adagrad", "rmsprop"};

struct Hyperparameters {
    /// An OptimiserKind.
    int optimiser = adam;
    double learning_rate = 0.003;
    int embedding = 5;
    int dense_layers = 2;
    int neurons = 200;
    double dropout = 0.1;
    int convolutions = 2;
    int filters = 50;
    int filter_size = 3;

    bool operator==(const Hyperparameters&) const = default;
};

/// One hyperparameter, as the command line, model files and the tuner see it.
struct Hyperparameter {
    std::string_view name;
    std::string_view help;
    std::variant<int Hyperparameters::*, double Hyperparameters::*> member;
    double least;
    double most;
    /// Its values in the paper's search space.
    std::vector<double> tried;

    [[nodiscard]] bool is_choice() const { return name == "optimiser"; }
    [[nodiscard]] double get(const Hyperparameters& from) const;
    void set(Hyperparameters& to, double value) const;
    /// As the command line takes it.
    [[nodiscard]] std::string text(const Hyperparameters& from) const;
};

[[nodiscard]] std::span<const Hyperparameter> hyperparameter_table();

}  // namespace crewpair
