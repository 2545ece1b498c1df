#pragma once

#include <string>
#include <vector>

#include "decomposition/pricer.hpp"
#include "master/complementary_part.hpp"
#include "master/first_order.hpp"
#include "master/pool_mirrors.hpp"
#include "method_parts/neighbourhood.hpp"
#include "ml/forecast.hpp"
#include "ml/tuning/cross_validation.hpp"
#include "platform/tuning.hpp"
#include "pricing/task.hpp"
#include "run/ranks.hpp"

namespace crewpair {

// Ranks have their own clocks, so every order carries the seconds that are left.

/// The first message of a solve.
struct Hiring {
    int threads = 1;
    Tuning tuning;
};

/// What all tasks of a round share.
struct PricingRound {
    Scope scope;
    Duals duals;
    PricingSettings settings;
    double seconds_left = 0;
};

struct PricingOrder {
    std::size_t number = 0;
    PricingTask task;
};

struct NeighbourhoodOrder {
    std::size_t number = 0;
    Neighbourhood neighbourhood;
    double seconds_left = 0;
};

struct ComplementaryOrder {
    std::size_t number = 0;
    ComplementaryPart part;
    double seconds_left = 0;
};

struct StretchOrder {
    /// Of every member of the team.
    std::vector<Stretch> stretches;
    int iterations = 0;
    double seconds_left = 0;
};

template <class Result>
struct TaskResult {
    std::size_t number = 0;
    Result result;
    double seconds = 0;
};

struct ModelOrder {
    TrainedModel model;
    DeviceChoice device = DeviceChoice::automatic;
    double seconds_left = 0;
};

struct ForecastOrder {
    LegId first = 0;
    LegId end = 0;
};

/// Defined for the types at the end of messages.cpp. The bytes are only for ranks of the same build and byte order.
template <class T>
[[nodiscard]] std::string encode(const T& value);
template <class T>
[[nodiscard]] T decode(std::string message);

/// The order goes with the master's terms, and without its columns.
[[nodiscard]] std::string encode(const StretchOrder& order, const MasterProblem& master);
[[nodiscard]] StretchOrder decode_into(MasterProblem& master, std::string message);

}  // namespace crewpair
