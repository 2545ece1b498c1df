#pragma once

#include <string>
#include <vector>

#include "ml/network/neural_network.hpp"
#include "model/units.hpp"

namespace crewpair {

/// The extremes of the plans that a model was trained on. They stand in for the rules, which it never sees.
struct Habits {
    Minutes shortest_connection = 0;
    Minutes shortest_layover = 0;
    Minutes longest_pairing = 0;
};

/// A leg of an earlier month, and what its crew did next. Airports index the model's list.
struct PastConnection {
    std::int32_t origin = 0;
    std::int32_t via = 0;
    /// In local time.
    Minutes departure = 0;
    /// One if its pairing began with it.
    std::int32_t started = 0;
    /// Of the next leg; negative if the pairing ended.
    std::int32_t destination = -1;
    Minutes gap = 0;
};

/// All that training learns.
struct TrainedModel {
    Hyperparameters hyperparameters;
    bool uses_aircraft = true;
    bool uses_history = true;
    /// The embedding table has a row for "unknown", then these airports, then these fleets.
    std::vector<std::string> airports;
    std::vector<std::string> fleets;
    Habits habits;
    /// How often each class of departure was the next leg; see candidates.hpp.
    std::vector<float> candidate_rates;
    std::vector<PastConnection> last_month;
    NamedArrays weights;
};

}  // namespace crewpair
