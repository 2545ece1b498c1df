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
    /// From a duty's first departure to its last arrival, and its legs. Zero in a model of format 1.
    Minutes longest_duty = 0;
    std::int32_t most_duty_legs = 0;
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

    // Format 1 has none of the rest.
    std::int32_t base = -1;
    /// Up to the leg's departure: since the first departure of its pairing, and of its duty.
    Minutes away_before = 0;
    Minutes duty_before = 0;
    /// From its arrival: to the last arrival of its pairing, and of its duty.
    Minutes away_after = 0;
    Minutes duty_after = 0;
    /// As the price head is taught it; see PriceScale.
    float price = 0;
};

/// How the price head's scores stand to legs' prices: a score is what the price lies above its block time's worth.
struct PriceScale {
    /// Money for a score of one. Zero if the model has learnt no prices.
    Cost unit = 0;
    Cost per_minute = 0;
    /// That of the plans, by which the scale is carried to other costs.
    Cost pay_per_hour = 0;
};

/// All that training learns.
struct TrainedModel {
    /// Of its file. It decides the candidates, the features and the heads.
    int format = 2;
    Hyperparameters hyperparameters;
    int candidates = 20;
    bool uses_aircraft = true;
    bool uses_history = true;
    /// The embedding table has a row for "unknown", then these airports, then these fleets.
    std::vector<std::string> airports;
    std::vector<std::string> fleets;
    Habits habits;
    /// How often each class of departure was the next leg; see candidates.hpp.
    std::vector<float> candidate_rates;
    /// See screening.hpp.
    std::vector<float> screening_weights;
    PriceScale prices;
    /// By airport: the last month's price of a minute of credit at its base.
    std::vector<Cost> base_prices;
    std::vector<PastConnection> last_month;
    NamedArrays weights;
};

}  // namespace crewpair
